add_library(lcdmux_scene STATIC board.c canvas.c palette.c pane.c pattern.c pen.c poster.c scene.c)
target_link_libraries(lcdmux_scene PUBLIC lcdmux_conf lcdmux_glyphs lcdmux_support)
