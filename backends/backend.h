/* A way to reach a module's controllers. It knows their timing, but not what the bytes mean. */
#pragma once

#include <stddef.h>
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

struct backend {
	const struct backend_ops *ops;
	bool has_four_bit_bus;
	int32_t wire_ns; /* The longest that the bus itself should take for one byte. */
};

/* After any failure, the next call is reset() or close(). */
struct backend_ops {
	/* Brings all between host and controllers to rest, from any state, and unseen if it was. */
	bool (*reset)(struct backend *backend, enum backlight backlight, struct reason *why);
	bool (*write)(struct backend *backend, struct transfer transfer, struct reason *why);
	void (*close)(struct backend *backend);

	/* The rest are NULL where a backend has no use for them. */
	bool (*light)(struct backend *backend, enum backlight backlight, struct reason *why);
	/* Sends what write() and light() held back. */
	bool (*flush)(struct backend *backend, struct reason *why);
	/* Bit N is set while the wiring's button N is held. */
	bool (*read_buttons)(struct backend *backend, uint32_t *held, struct reason *why);
	void (*render)(const struct backend *backend, struct framebuffer *glass);
};

/* Sends nothing to the module. The options must outlive the backend. Returns NULL with a reason. */
struct backend *backend_open(const struct module_options *options, struct reason *why);

/* For the backends: zeroed memory to free(), or NULL with a reason. */
void *backend_allocate(size_t size, struct reason *why);
