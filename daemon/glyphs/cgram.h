/* The slots of one controller, from frame to frame. */
#pragma once

#include "backends/hd44780/geometry.h"
#include "daemon/glyphs/requests.h"

struct slot {
	/* The last request that had it. Its bitmap stays loaded after it has left the display. */
	struct slot_request owner;
	uint64_t shown_in; /* The number of the last frame that showed it, or 0. */
};

/* Start it zeroed, but for its slot count. */
struct cgram {
	int slot_count;
	uint64_t frame;
	struct slot slots[SLOTS_MAX];
};

/* Begins a new frame: gives a slot to each request that wins one, and loads its bitmap there. */
void cgram_assign(struct cgram *cgram, struct slot_requests *requests);

/*
 * The slot on show that differs from a request in fewer than `*distance` pixels, and in the fewest,
 * or NO_SLOT. It lowers `*distance` to match. An animation's slot is offered only to another
 * animation, because a still cell that showed it would start to move.
 */
int cgram_nearest(const struct cgram *cgram, const struct slot_request *request, int *distance);
