target_sources(lcdmux_backends PRIVATE gpio.c lines.c)
