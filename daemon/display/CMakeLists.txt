add_library(lcdmux_bus STATIC bus.c bus_schedule.c)
target_link_libraries(lcdmux_bus PUBLIC lcdmux_backends lcdmux_support Threads::Threads)

add_library(lcdmux_display STATIC display.c view.c)
target_link_libraries(lcdmux_display PUBLIC lcdmux_bus lcdmux_scene PkgConfig::event)
