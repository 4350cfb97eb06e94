/* The bitmaps that one controller's cells want slots for in one frame, and which of them win. */
#pragma once

#include <stdbool.h>

#include "backends/hd44780/bitmap.h"

enum { CONTROLLER_CELLS_MAX = 80, NO_SLOT = -1 };

enum precedence { PRECEDENCE_CHARACTER, PRECEDENCE_DRAWING, PRECEDENCE_GLYPH };

/* All the cells that show one still bitmap, or one animation. */
struct demand {
	bitmap_t bitmap;
	uint32_t identity; /* Of a glyph or an animation. */
	enum precedence precedence;
	int first_cell; /* Counted along the rows of the display. */
	int cell_count;
	int slot;
	bool is_animated;
	bool is_in_rom; /* Only an animation asks for a slot all the same. */
	bool is_granted;
};

struct demands {
	int count;
	struct demand list[CONTROLLER_CELLS_MAX];
};

/* Counts one more cell, and returns the demand that it is part of. */
struct demand *demands_add(struct demands *demands, const struct demand *cell);

/*
 * Grants at most `slot_count` demands, and leaves the others with NO_SLOT. One that holds a slot
 * beforehand loses it only to a higher precedence.
 */
void demands_grant(struct demands *demands, int slot_count);
