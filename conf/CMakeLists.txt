add_library(lcdmux_ini STATIC
	ini/guess.c ini/inifile.c ini/origin.c ini/textfile.c ini/token.c ini/value.c)
target_link_libraries(lcdmux_ini PUBLIC lcdmux_protocol PRIVATE PkgConfig::inih)

add_library(lcdmux_conf STATIC
	arguments.c
	loader/check.c loader/keys.c loader/library.c loader/load.c loader/module.c loader/print.c
	loader/reload.c loader/unknown_keys.c loader/values.c loader/wiring.c
	loader/items/command_text.c loader/items/item.c loader/items/module.c loader/items/network.c
	loader/items/pin.c loader/items/time.c
	lcdd/connection.c lcdd/display.c lcdd/import.c lcdd/translation.c)
target_link_libraries(lcdmux_conf PUBLIC lcdmux_ini lcdmux_module lcdmux_protocol)

add_subdirectory(packaging)
