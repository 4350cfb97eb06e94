#include "daemon/drawing/palette.h"

#include <sys/param.h>

enum { FIRST_CAPACITY = 8 };

struct palette *palette_new(struct account *account, struct reason *why)
{
	struct palette *palette = account_allocate(account, sizeof *palette, why);

	if (palette)
		table_init(&palette->glyphs);
	return palette_hold(palette);
}

struct palette *palette_hold(struct palette *palette)
{
	if (palette)
		palette->holders++;
	return palette;
}

void palette_release(struct palette *palette)
{
	if (!palette || --palette->holders)
		return;
	table_for_each(struct glyph, glyph, &palette->glyphs, entry) {
		if (glyph->kind == GLYPH_ANIMATED)
			account_free(glyph->animation);
		account_free(glyph);
	}
	table_clear(&palette->glyphs);
	account_free(palette->by_index);
	account_free(palette);
}

struct glyph *palette_find(const struct palette *palette, struct span name)
{
	return table_find(&palette->glyphs, name, struct glyph, entry);
}

static bool make_room(struct palette *palette, struct account *account, struct reason *why)
{
	if (palette->glyphs.count < palette->capacity)
		return true;

	const size_t capacity = MAX(2 * palette->capacity, FIRST_CAPACITY);
	struct glyph **by_index = account_allocate(account, capacity * sizeof(struct glyph *), why);

	if (!by_index)
		return false;
	for (size_t i = 0; i < palette->capacity; i++)
		by_index[i] = palette->by_index[i];
	account_free(palette->by_index);
	palette->by_index = by_index;
	palette->capacity = capacity;
	return true;
}

struct glyph *palette_add(struct palette *palette, struct span name, struct account *account,
			  struct reason *why)
{
	if (!make_room(palette, account, why))
		return NULL;

	struct glyph *glyph = account_allocate(account, sizeof *glyph + name.length + 1, why);

	if (!glyph)
		return NULL;
	span_copy(name, glyph->name, name.length + 1);
	glyph->index = (uint32_t)palette->glyphs.count;
	palette->by_index[glyph->index] = glyph;
	table_add(&palette->glyphs, &glyph->entry, span_of(glyph->name));
	return glyph;
}

/* Returns the glyph of that name, emptied of its old definition and counted as defined. */
static struct glyph *start_definition(struct palette *palette, struct span name,
				      struct account *account, struct reason *why)
{
	struct glyph *glyph = palette_find(palette, name);
	const bool is_new = !glyph || glyph->kind == GLYPH_FROM_LIBRARY;

	if (is_new && palette->defined_count == PANE_GLYPHS_MAX) {
		reason_set(why, "this pane is at its limit of %d glyphs; reuse a name",
			   PANE_GLYPHS_MAX);
		return NULL;
	}
	if (!glyph)
		glyph = palette_add(palette, name, account, why);
	if (!glyph)
		return NULL;
	palette->defined_count += is_new;
	if (glyph->kind == GLYPH_ANIMATED) {
		for (int i = 0; i < glyph->animation->step_count; i++)
			glyph->animation->steps[i]->uses_as_step--;
		account_free(glyph->animation);
	}
	return glyph;
}

bool palette_define(struct palette *palette, struct span name, bitmap_t bitmap,
		    struct account *account, struct reason *why)
{
	struct glyph *glyph = start_definition(palette, name, account, why);

	if (!glyph)
		return false;
	glyph->kind = GLYPH_STILL;
	glyph->bitmap = bitmap;
	return true;
}

static bool refuse_step(const struct palette *palette, const struct glyph *step, struct reason *why)
{
	table_for_each(const struct glyph, other, &palette->glyphs, entry)
		for (int i = 0; other->kind == GLYPH_ANIMATED && i < other->animation->step_count;
		     i++)
			if (other->animation->steps[i] == step)
				return refuse(why,
					      "glyph '%s' is a step of '%s'; choose another name",
					      step->name, other->name);
	return false;
}

bool palette_animate(struct palette *palette, struct span name, const struct animation *animation,
		     struct account *account, struct reason *why)
{
	const struct glyph *old = palette_find(palette, name);

	/* Steps stay still, so that no animation can come to depend on itself. */
	if (old && old->uses_as_step)
		return refuse_step(palette, old, why);

	struct animation *copy = account_allocate(account, sizeof *copy, why);

	if (!copy)
		return false;
	*copy = *animation;
	/* A script that sends its whole panel again must not hold the animation at step one. */
	if (old && old->kind == GLYPH_ANIMATED && old->animation->step_ms == copy->step_ms)
		copy->start_ms = old->animation->start_ms;

	struct glyph *glyph = start_definition(palette, name, account, why);

	if (!glyph) {
		account_free(copy);
		return false;
	}
	glyph->kind = GLYPH_ANIMATED;
	glyph->animation = copy;
	for (int i = 0; i < copy->step_count; i++)
		copy->steps[i]->uses_as_step++;
	return true;
}

static bool copy_glyph(struct palette *palette, const struct glyph *original,
		       struct account *account, struct reason *why)
{
	struct glyph *glyph = palette->by_index[original->index];

	if (original->kind == GLYPH_ANIMATED) {
		glyph->animation = account_allocate(account, sizeof *glyph->animation, why);
		if (!glyph->animation)
			return false;
		*glyph->animation = *original->animation;
		for (int i = 0; i < original->animation->step_count; i++)
			glyph->animation->steps[i] =
				palette->by_index[original->animation->steps[i]->index];
	} else if (original->kind == GLYPH_FROM_LIBRARY) {
		glyph->source = original->source;
	} else {
		glyph->bitmap = original->bitmap;
	}
	glyph->kind = original->kind;
	glyph->uses_as_step = original->uses_as_step;
	return true;
}

struct palette *palette_copy(const struct palette *original, struct account *account,
			     struct reason *why)
{
	struct palette *palette = palette_new(account, why);
	bool is_whole = palette != NULL;

	/* All the names come first, because an animation may have a later glyph as a step. */
	for (size_t i = 0; is_whole && i < original->glyphs.count; i++)
		is_whole = palette_add(palette, original->by_index[i]->entry.name, account, why);
	for (size_t i = 0; is_whole && i < original->glyphs.count; i++)
		is_whole = copy_glyph(palette, original->by_index[i], account, why);
	if (!is_whole) {
		palette_release(palette);
		return NULL;
	}
	palette->defined_count = original->defined_count;
	return palette;
}

bitmap_t glyph_bitmap(const struct glyph *glyph)
{
	return glyph->kind == GLYPH_FROM_LIBRARY ? glyph->source->bitmap : glyph->bitmap;
}

struct cell glyph_cell(const struct glyph *glyph, const struct canvas *canvas)
{
	/* A glyph never moves in memory, so its address tells it from the others. */
	const uint32_t identity = (uint32_t)((uintptr_t)glyph / sizeof *glyph);

	if (glyph->kind != GLYPH_ANIMATED)
		return (struct cell){ .kind = CELL_GLYPH,
				      .glyph = identity,
				      .bitmap = glyph_bitmap(glyph) };

	const struct animation *animation = glyph->animation;
	const int64_t step = MAX(canvas->now_ms - animation->start_ms, 0) / animation->step_ms;
	const bitmap_t bitmap = glyph_bitmap(animation->steps[step % animation->step_count]);

	/* Steps that look alike need no frame. */
	for (int64_t next = step + 1; next < step + animation->step_count; next++) {
		if (glyph_bitmap(animation->steps[next % animation->step_count]) != bitmap) {
			canvas_changes_at(canvas, animation->start_ms + next * animation->step_ms);
			break;
		}
	}
	return (struct cell){ .kind = CELL_ANIMATION, .animation = identity, .bitmap = bitmap };
}
