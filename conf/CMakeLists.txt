add_library(lcdmux_conf STATIC
	arguments.c config.c inifile.c item.c item_module.c item_network.c item_pin.c keys.c
	library.c module.c origin.c spelling.c textfile.c token.c values.c wiring.c
	lcdd/connection.c lcdd/display.c lcdd/import.c lcdd/translation.c)
target_link_libraries(lcdmux_conf PUBLIC lcdmux_protocol lcdmux_module PRIVATE PkgConfig::inih)

add_subdirectory(packaging)
