target_sources(lcdmux_backends PRIVATE adapter.c write_queue.c expander.c i2c.c native.c ports.c)
