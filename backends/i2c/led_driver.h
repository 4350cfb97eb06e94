/* The chip that drives the colour backlight of a Grove or DFRobot module. It is never read. */
#pragma once

#include "backends/i2c/message.h"
#include "backends/transport.h"

/* The owner sets the adapter and zeroes the rest. With `light = none` the calls do nothing. */
struct led_driver {
	struct adapter *adapter;
	bool has_been_reset;
};

/* Sets the chip up from any state. A light that was right does not flicker. */
bool led_driver_configure(struct led_driver *driver, struct reason *why);

bool led_driver_set(struct led_driver *driver, struct light_level light, struct reason *why);
