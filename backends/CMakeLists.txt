add_subdirectory(hd44780/charset)

# What a module is, without any I/O.
add_library(lcdmux_module STATIC fault.c hd44780/geometry.c i2c/presets.c)
