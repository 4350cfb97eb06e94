target_sources(lcdmux_backends PRIVATE adapter.c batch.c expander.c i2c.c native.c ports.c)
