/* A frame as lines of UTF-8, for `watch`. */
#pragma once

#include <stdio.h>

#include "client/render/frame.h"

struct preview_style {
	int columns, lines; /* The room there is. */
	bool wants_pixels, has_colour;
};

/* For a terminal: in a lit border, in the finest form that fits. `note` may be empty. */
void preview_draw(const struct frame *frame, const struct preview_style *style, const char *note,
		  FILE *out);

/* For a pipe: as `dump` or `dump pixels` prints it, and then a blank line. */
void preview_print(const struct frame *frame, bool wants_pixels, FILE *out);
