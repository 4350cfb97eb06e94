add_library(lcdmux_charset STATIC font.c rom.c sheet.c)
