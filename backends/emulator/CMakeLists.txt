target_sources(lcdmux_backends PRIVATE chip.c emulator.c extension.c panel.c)
