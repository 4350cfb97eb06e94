add_library(lcdmux_keys STATIC sources.c)
target_link_libraries(lcdmux_keys PUBLIC lcdmux_backends lcdmux_support PkgConfig::event)
