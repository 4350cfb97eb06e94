/* The slots of one controller, from frame to frame. */
#pragma once

#include "backends/hd44780/geometry.h"
#include "daemon/glyphs/demands.h"

struct slot {
	struct demand
		tenant; /* The last one. Its bitmap stays loaded after it has left the display. */
	uint64_t shown_in; /* The number of the last frame that showed it, or 0. */
};

/* Start it zeroed, but for its slot count. */
struct cgram {
	int slot_count;
	uint64_t frame;
	struct slot slots[SLOTS_MAX];
};

/* Begins a new frame: gives a slot to each demand that wins one, and loads its bitmap there. */
void cgram_serve(struct cgram *cgram, struct demands *demands);

/*
 * The slot on show that differs from a demand in fewer than `*distance` pixels, and in the fewest,
 * or NO_SLOT. It lowers `*distance` to match. What is still never follows an animation.
 */
int cgram_nearest(const struct cgram *cgram, const struct demand *demand, int *distance);
