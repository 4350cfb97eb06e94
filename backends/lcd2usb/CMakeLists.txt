target_sources(lcdmux_backends PRIVATE lcd2usb.c usb.c)
