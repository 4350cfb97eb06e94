/*
 * The glyphs that need no defining: the configured ones, and behind them the built-in ones. Each
 * is loaded once, at its first use, and panes only point to it. A reload thus touches no pane.
 */
#pragma once

#include "conf/config.h"
#include "daemon/drawing/palette.h"

struct library {
	const struct config *config;
	struct account *account;
	struct palette *palette;
};

bool library_init(struct library *library, const struct config *config, struct account *account,
		  struct reason *why);
void library_finish(struct library *library);

/* Call it when the configuration has changed. */
void library_reload(struct library *library);

/* Looks among the configured glyphs alone. */
bool library_find_configured(const struct config *config, struct span name, bitmap_t *bitmap);

/* Returns a glyph of the library's own palette, or NULL with the reason. */
const struct glyph *library_find(struct library *library, struct span name, struct reason *why);

/* Returns the palette's glyph of that name, after adding it from the library if need be. */
struct glyph *library_find_for(struct library *library, struct palette *palette, struct span name,
			       struct account *account, struct reason *why);
