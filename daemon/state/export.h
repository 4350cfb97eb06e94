/*
 * Commands that rebuild the values, the direct screens and their panes, but nothing with a ttl.
 * They come in slices, between which the loop serves others and the store may change.
 */
#pragma once

#include <event2/buffer.h>

#include "daemon/panes/store.h"

/* Start it zeroed. It holds nothing, so it can be abandoned at any time. */
struct export_progress {
	bool has_passed_values;
	bool has_entered_screen;			   /* The one with `screen_serial`. */
	uint64_t value_serial, screen_serial, pane_serial; /* Of the next to export. */
};

/* Adds the next slice, and returns whether that was the last. */
bool export_slice(struct export_progress *progress, const struct store *store,
		  struct evbuffer *out);
