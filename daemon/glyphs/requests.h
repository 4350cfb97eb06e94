/* The bitmaps that one controller's cells want slots for in one frame, and which of them win. */
#pragma once

#include <stdbool.h>

#include "backends/hd44780/bitmap.h"

enum { CONTROLLER_CELLS_MAX = 80, NO_SLOT = -1 };

enum precedence { PRECEDENCE_CHARACTER, PRECEDENCE_DRAWING, PRECEDENCE_GLYPH };

/* All the cells that show one still bitmap, or one animation. */
struct slot_request {
	bitmap_t bitmap;
	uint32_t identity; /* Of a glyph or an animation. */
	enum precedence precedence;
	int first_cell; /* Counted along the rows of the display. */
	int cell_count;
	int slot;
	bool is_animated;
	bool is_in_rom; /* An animation still wants a slot, for its other steps. */
	bool is_granted;
};

struct slot_requests {
	int count;
	struct slot_request list[CONTROLLER_CELLS_MAX];
};

/* Counts one more cell, and returns the request that it is part of. */
struct slot_request *slot_requests_add(struct slot_requests *requests,
				       const struct slot_request *cell);

/*
 * Grants at most `slot_count` requests, and leaves the others with NO_SLOT. One that holds a slot
 * beforehand loses it only to a higher precedence.
 */
void slot_requests_grant(struct slot_requests *requests, int slot_count);
