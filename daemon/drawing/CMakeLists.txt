add_library(lcdmux_drawing STATIC bar.c big.c canvas.c library.c motion.c palette.c text.c)
target_link_libraries(lcdmux_drawing PUBLIC lcdmux_conf lcdmux_glyphs lcdmux_support)
