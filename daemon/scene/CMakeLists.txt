add_library(lcdmux_scene STATIC alerts.c light.c pattern.c scene.c)
target_link_libraries(lcdmux_scene PUBLIC lcdmux_values)
