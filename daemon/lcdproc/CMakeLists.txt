add_library(lcdmux_lcdproc STATIC arguments.c client.c commands.c lcdproc.c)
target_link_libraries(lcdmux_lcdproc PUBLIC lcdmux_scene)
