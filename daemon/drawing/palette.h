/* Glyphs by name. Symbols refer to them by index, so a glyph that is redefined changes at once. */
#pragma once

#include "daemon/drawing/canvas.h"
#include "daemon/support/account.h"
#include "daemon/support/table.h"

enum { PANE_GLYPHS_MAX = 1024, ANIMATION_STEPS_MAX = 64 };

struct animation {
	int64_t start_ms;
	int step_ms;
	int step_count;
	struct glyph *steps[ANIMATION_STEPS_MAX]; /* Still glyphs of the same palette. */
};

enum glyph_kind {
	GLYPH_STILL,
	GLYPH_ANIMATED,
	GLYPH_FROM_LIBRARY, /* A pane has used this name without defining it. */
	GLYPH_WITHDRAWN,    /* It has left the configuration. Whatever uses it keeps its picture. */
};

struct glyph {
	struct table_entry entry;
	enum glyph_kind kind;
	uint32_t index;
	union {
		bitmap_t bitmap;
		struct animation *animation;
		const struct glyph *source; /* In the library. */
	};
	uint32_t uses_as_step;
	char name[];
};

/* A palette only grows, until it is freed as a whole. */
struct palette {
	struct table glyphs;
	struct glyph **by_index;
	size_t capacity;
	size_t holders;
	int defined_count; /* Those from the library do not count. */
};

/* Each function here that takes a reason fails with it, and then has changed nothing. */

struct palette *palette_new(struct account *account, struct reason *why);
struct palette *palette_copy(const struct palette *original, struct account *account,
			     struct reason *why);

/* An alert or an icon holds the palette, to keep its glyphs after the pane. Both take NULL. */
struct palette *palette_hold(struct palette *palette);
void palette_release(struct palette *palette);

/* Returns NULL if there is none. */
struct glyph *palette_find(const struct palette *palette, struct span name);

/* Adds a blank glyph under a name that is new. */
struct glyph *palette_add(struct palette *palette, struct span name, struct account *account,
			  struct reason *why);

bool palette_define(struct palette *palette, struct span name, bitmap_t bitmap,
		    struct account *account, struct reason *why);

/* Copies the animation. A glyph that is a step of one cannot be animated itself. */
bool palette_animate(struct palette *palette, struct span name, const struct animation *animation,
		     struct account *account, struct reason *why);

/* The picture of a glyph that is not animated. */
bitmap_t glyph_bitmap(const struct glyph *glyph);

/* What the glyph shows at the canvas's time. */
struct cell glyph_cell(const struct glyph *glyph, const struct canvas *canvas);
