add_library(lcdmux_keys STATIC router.c sources.c)
target_link_libraries(lcdmux_keys PUBLIC lcdmux_backends lcdmux_lcdproc PkgConfig::event)
