/* What an icon widget shows: one of LCDproc's own, or any glyph that the client can name. */
#pragma once

#include "daemon/drawing/palette.h"
#include "daemon/drawing/symbol.h"

struct icon {
	struct palette *palette; /* Held. NULL for one of LCDproc's own. */
	union {
		symbol_t symbol;
		bitmap_t bitmap;
	};
};

/* Looks among LCDproc's names, with span_equals() or its like. */
bool icon_find(struct span name, bool (*matches)(struct span, const char *), struct icon *icon);

void icon_draw(const struct icon *icon, struct canvas canvas, int column, int row);
