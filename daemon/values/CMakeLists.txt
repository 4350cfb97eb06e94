add_library(lcdmux_values STATIC field.c live_text.c number.c readings.c time_format.c values.c)
target_link_libraries(lcdmux_values PUBLIC lcdmux_drawing)
