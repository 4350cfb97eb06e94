/* The cells of one frame whose codes depend on who gets the slots. */
#pragma once

#include "daemon/glyphs/cgram.h"
#include "daemon/glyphs/frame.h"
#include "daemon/glyphs/repertoire.h"

struct pending_cell {
	uint8_t *code; /* In the image. */
	const struct slot_request *request;
	bitmap_t wanted; /* That of the small letter, where the request is for its capital. */
	/* The ROM code to show if it gets no slot, or NO_CODE for the nearest bitmap. */
	uint8_t stand_in;
};

/* The forms in which letters and digits are to be shown. */
struct lettering {
	bool has_coarse_digits;
	bool in_capitals; /* This and the next are about Greek and Cyrillic only. */
	bool is_scrolling;
};

struct pending {
	struct repertoire *repertoire;
	struct lettering lettering;
	struct slot_requests requests;
	int cell_count, degraded_count;
	struct pending_cell cells[CELLS_MAX];
	bitmap_t degraded[CELLS_MAX];
};

void pending_start(struct pending *pending, struct repertoire *repertoire,
		   struct lettering lettering);

/* Writes the codes of the cells that the ROM can show, and requests slots for the rest. */
void pending_add_segment(struct pending *pending, struct segment segment, const struct frame *frame,
			 int column_count, struct image *image);

/*
 * Writes the remaining codes, once the slots are assigned. Returns the number of distinct bitmaps
 * that do not show exactly.
 */
int pending_resolve(struct pending *pending, const struct cgram *cgram);
