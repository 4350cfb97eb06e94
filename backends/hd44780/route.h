/* One controller's writes, and the shortest way to take its address counter past some locations. */
#pragma once

#include "backends/hd44780/shadow.h"

/* A cell is written at most twice and a glyph row once, each after an address; then the cursor. */
enum { ROUTE_STEPS_MAX = 2 * (2 * DDRAM_CELLS + CGRAM_SIZE) + 1 };

struct step {
	uint8_t controller;
	bool is_data;
	uint8_t value;
};

struct route {
	const struct geometry *geometry;
	bool counter_wraps; /* From the end of either line to the start of the other. */
	uint8_t controller;
	int destination;      /* Where the counter must end, or UNKNOWN if anywhere will do. */
	struct shadow shadow; /* After the steps so far. */
	int count;
	struct step steps[ROUTE_STEPS_MAX];
};

/* Writes that can be made in any order. */
struct errand {
	bool is_due[LOCATIONS];
	int16_t values[LOCATIONS]; /* Where none is due, what may be written in passing. */
};

/* Leaves nothing due. */
void route_run(struct route *route, struct errand *errand);

/* Takes the counter to the destination. */
void route_finish(struct route *route);
