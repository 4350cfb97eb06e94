add_library(lcdmux_conf STATIC
	arguments.c config.c error.c inifile.c item.c item_module.c item_network.c item_pin.c keys.c
	lcdd.c library.c module.c spelling.c textfile.c token.c values.c wiring.c)
target_link_libraries(lcdmux_conf PUBLIC lcdmux_protocol lcdmux_module PRIVATE PkgConfig::inih)
