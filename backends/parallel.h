/* The HD44780's own bus: turns transfers into timed levels on RS, E and the data lines. */
#pragma once

#include "backends/transport.h"

/* Bit N is set where signal N is high, or for a light, lit. */
typedef uint32_t signals_t;

#define SIGNAL_BIT(signal) ((signals_t)1 << (signal))

enum {
	SIGNALS_ENABLE = ((1 << CONTROLLERS_MAX) - 1) << SIGNAL_E,
	SIGNALS_DATA = 0xFF << SIGNAL_D0,
	SIGNALS_BUS = 1 << SIGNAL_RS | 1 << SIGNAL_RW | SIGNALS_ENABLE | SIGNALS_DATA,
};

/* A transport with such a bus starts with this, and supplies drive(). */
struct parallel {
	struct transport transport;
	/* Sets the pins no sooner than `earliest_ns`, and records in `changed_ns` when it did. */
	bool (*drive)(struct parallel *parallel, signals_t signals, int64_t earliest_ns,
		      struct reason *why);
	int64_t changed_ns; /* On any clock that runs no faster than real time. */
	signals_t signals;
	int64_t ready_ns[CONTROLLERS_MAX];
};

/* These serve as the transport's operations. */
bool parallel_reset(struct transport *transport, struct light_level light, struct reason *why);
bool parallel_write(struct transport *transport, struct transfer transfer, struct reason *why);
bool parallel_light(struct transport *transport, struct light_level light, struct reason *why);

/* The signals of a bus at rest: only lights. */
signals_t parallel_rest(enum backlight backlight);

/* The same signals as voltages: a light that is active low is inverted. */
signals_t parallel_levels(const struct wiring *wiring, signals_t signals);
