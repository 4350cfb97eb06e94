/*
 * The wires between the HD44780 driver and a module's controllers: GPIO lines, an I2C chip or the
 * emulator. A transport keeps the controllers' timing, but does not know what the bytes mean.
 */
#pragma once

#include <stdint.h>

#include "backends/hd44780/framebuffer.h"
#include "backends/options.h"
#include "protocol/reason.h"

enum transfer_kind {
	TRANSFER_INSTRUCTION,
	TRANSFER_DATA,
	TRANSFER_NIBBLE, /* One pulse with RS low, and the value on D4-D7. */
	TRANSFER_PAUSE,	 /* Nothing is sent. */
};

struct transfer {
	enum transfer_kind kind;
	uint8_t value;
	uint8_t controllers; /* Bit N is controller N. They all take it at once. */
	int32_t busy_ns;     /* For this long afterwards, those controllers get nothing more. */
};

/* A light that cannot dim ignores the percentage. */
struct light_level {
	enum backlight colour;
	int percent;
};

struct transport {
	const struct transport_ops *ops;
	bool has_four_bit_bus;
	int32_t wire_ns; /* The longest that the bus itself should take for one byte. */
};

/* After any failure, the next call is reset() or close(). */
struct transport_ops {
	/* Sets up any expander, lowers E and sets the light, all without flicker. */
	bool (*reset)(struct transport *transport, struct light_level light, struct reason *why);
	bool (*write)(struct transport *transport, struct transfer transfer, struct reason *why);
	bool (*light)(struct transport *transport, struct light_level light, struct reason *why);
	void (*close)(struct transport *transport);

	/* The rest are NULL where a transport has no use for them. */
	/* Sends what write() and light() held back. */
	bool (*flush)(struct transport *transport, struct reason *why);
	/* Bit N is set while the wiring's button N is held. */
	bool (*read_buttons)(struct transport *transport, uint32_t *held, struct reason *why);
	void (*render)(const struct transport *transport, struct framebuffer *glass);
	/* After a failure: whether a new start may succeed at once. It is not true for ever. */
	bool (*is_worth_retrying)(struct transport *transport);
	/* When this is readable, check_presence() tells whether the adapter is still plugged in. */
	int (*removal_descriptor)(const struct transport *transport);
	bool (*check_presence)(struct transport *transport, struct reason *why);
};
