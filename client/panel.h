/* A picture as lines of UTF-8. */
#pragma once

#include <stdio.h>

#include "client/picture.h"

struct panel_style {
	int columns, lines; /* The room there is. */
	bool wants_pixels, has_colour;
};

/* For a terminal: framed, lit, and in the finest form that fits. `note` may be empty. */
void panel_draw(const struct picture *picture, const struct panel_style *style, const char *note,
		FILE *out);

/* For a pipe: as `dump` or `dump pixels` prints it, and then a blank line. */
void panel_print(const struct picture *picture, bool wants_pixels, FILE *out);
