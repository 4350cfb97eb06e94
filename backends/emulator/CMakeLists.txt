target_sources(lcdmux_backends PRIVATE chip.c emulator.c extension.c model.c)
