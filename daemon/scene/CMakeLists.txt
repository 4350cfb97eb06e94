add_library(lcdmux_scene STATIC canvas.c grid.c palette.c pattern.c selection.c store.c poster.c scene.c)
target_link_libraries(lcdmux_scene PUBLIC lcdmux_conf lcdmux_glyphs lcdmux_support)
