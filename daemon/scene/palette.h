/* The glyphs that one pane knows by name. Cells point at them, so a redefinition shows at once. */
#pragma once

#include "conf/config.h"
#include "daemon/scene/canvas.h"
#include "daemon/support/account.h"

enum { PANE_GLYPHS_MAX = 1024, ANIMATION_STEPS_MAX = 64 };

struct palette;
struct glyph;

/* Looks in the configured library alone. */
bool library_find(const struct config *config, struct span name, bitmap_t *bitmap);

/* Each function here that takes a reason fails with it, and then has changed nothing. */

struct palette *palette_new(struct account *account, struct reason *why);

/* The palette lives on while any of its glyphs is held. Takes NULL. */
void palette_release(struct palette *palette);

/* Looks among its own glyphs, then in the configured library, then among the built-in ones. */
const struct glyph *palette_find(struct palette *palette, struct span name,
				 const struct config *config, struct account *account,
				 struct reason *why);

bool palette_define(struct palette *palette, struct span name, bitmap_t bitmap,
		    struct account *account, struct reason *why);

/* `steps` is the names of one or more still glyphs. A step cannot be animated later. */
bool palette_animate(struct palette *palette, struct span name, struct span steps, int step_ms,
		     int64_t now_ms, const struct config *config, struct account *account,
		     struct reason *why);

/* Copies the definitions into an empty palette. On failure some have been copied. */
bool palette_copy(struct palette *palette, const struct palette *original, struct account *account,
		  struct reason *why);

/* Looks again for the glyphs that came from the library. One that has gone keeps its picture. */
void palette_reload(struct palette *palette, const struct config *config);

/* For keeping a glyph beyond the life of its pane. Both take NULL. */
void glyph_hold(const struct glyph *glyph);
void glyph_release(const struct glyph *glyph);

/* What the glyph shows at the canvas's time. */
struct cell glyph_cell(const struct glyph *glyph, const struct canvas *canvas);
