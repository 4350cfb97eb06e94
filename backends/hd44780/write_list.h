/* The writes for one controller, ordered so that they need the fewest address instructions. */
#pragma once

#include "backends/hd44780/shadow.h"

/* A cell is written at most twice and a glyph row once, each after an address; then the cursor. */
enum { WRITE_LIST_STEPS_MAX = 2 * (2 * DDRAM_CELLS + CGRAM_SIZE) + 1 };

struct step {
	uint8_t controller;
	bool is_data;
	uint8_t value;
};

struct write_list {
	const struct geometry *geometry;
	bool counter_wraps; /* From the end of either line to the start of the other. */
	bool has_clear;
	uint8_t controller;
	int destination;      /* Where the counter must end, or UNKNOWN if anywhere will do. */
	struct shadow shadow; /* After the steps so far. */
	int count;
	struct step steps[WRITE_LIST_STEPS_MAX];
};

/* Bytes that are still to be written, in any order. */
struct pending_writes {
	bool is_due[LOCATIONS];
	int16_t values[LOCATIONS]; /* Where none is due: a harmless byte to write, or UNKNOWN. */
};

void write_list_add_clear(struct write_list *list);

/* Appends the steps for all that is due, and marks it as done. */
void write_list_add_pending(struct write_list *list, struct pending_writes *pending);

/* Appends the step, if one is needed, that moves the counter to the destination. */
void write_list_finish(struct write_list *list);
