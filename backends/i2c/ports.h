/* The pins of a PCF8574, MCP23008 or MCP23017. Bit N is pin N, and B0 is 8. */
#pragma once

#include "backends/i2c/write_queue.h"

struct ports {
	struct write_queue queue;
	enum expander_kind kind;
	uint16_t outputs, inputs;
	uint16_t bus_pins; /* The outputs that form the controller's bus; the others are lights. */
	uint16_t levels;
};

/* The caller first sets `outputs`, `inputs` and `bus_pins`. Sends nothing. */
bool ports_open(struct ports *ports, const struct module_options *options, struct reason *why);
void ports_close(struct ports *ports);

/* Sets up the chip from any state, with no output passing through another level. */
bool ports_configure(struct ports *ports, uint16_t levels, struct reason *why);

/* The change comes no sooner than `earliest_ns` on the queue's clock. */
bool ports_set(struct ports *ports, uint16_t levels, int64_t earliest_ns, struct reason *why);

/* Finds the inputs that are not at their `idle` levels. */
bool ports_read(struct ports *ports, uint16_t idle, uint16_t *active, struct reason *why);

/* Bytes on the wire for one change of the bus pins. */
int ports_step_bytes(const struct ports *ports);
