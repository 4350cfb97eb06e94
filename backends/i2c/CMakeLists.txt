target_sources(lcdmux_backends PRIVATE
	adapter.c addresses.c expander.c i2c.c led_driver.c message.c native.c ports.c
	write_limit.c write_queue.c)
