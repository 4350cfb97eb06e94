#include "daemon/scene/palette.h"

#include "daemon/glyphs/builtin.h"
#include "daemon/support/table.h"

struct palette {
	struct table glyphs;
	size_t holders;
	int defined_count; /* Borrowed glyphs are bounded by the library, and do not count. */
};

struct animation {
	int64_t start_ms;
	int step_ms;
	int step_count;
	const struct glyph *steps[ANIMATION_STEPS_MAX]; /* From the same palette. */
};

struct glyph {
	struct table_entry entry;
	struct palette *palette;
	char name[NAME_SIZE];
	bool is_defined; /* Otherwise it is borrowed from the library or the built-in set. */
	bitmap_t bitmap;
	struct animation *animation;
};

struct palette *palette_new(struct account *account, struct reason *why)
{
	struct palette *palette = account_allocate(account, sizeof *palette, why);

	if (!palette)
		return NULL;
	table_init(&palette->glyphs);
	palette->holders = 1;
	return palette;
}

void palette_release(struct palette *palette)
{
	if (!palette || --palette->holders)
		return;
	table_for_each(struct glyph, glyph, &palette->glyphs, entry) {
		table_remove(&palette->glyphs, &glyph->entry);
		account_free(glyph->animation);
		account_free(glyph);
	}
	account_free(palette);
}

static struct glyph *find_own(const struct palette *palette, struct span name)
{
	return table_find(&palette->glyphs, name, struct glyph, entry);
}

static struct glyph *add(struct palette *palette, struct span name, bitmap_t bitmap,
			 struct account *account, struct reason *why)
{
	struct glyph *glyph = account_allocate(account, sizeof *glyph, why);

	if (!glyph)
		return NULL;
	glyph->palette = palette;
	glyph->bitmap = bitmap;
	span_copy(name, glyph->name, sizeof glyph->name);
	table_add(&palette->glyphs, &glyph->entry, span_of(glyph->name));
	return glyph;
}

bool library_find(const struct config *config, struct span name, bitmap_t *bitmap)
{
	for (int i = 0; i < config->library.count; i++) {
		const struct library_glyph *glyph = &config->library.glyphs[i];

		if (span_equals(name, glyph->name)) {
			*bitmap =
				bitmap_from_rows(glyph->rows, config->module.geometry.cell_height);
			return true;
		}
	}
	return false;
}

static bool find_to_borrow(const struct config *config, struct span name, bitmap_t *bitmap)
{
	return library_find(config, name, bitmap) || builtin_find(name, bitmap);
}

const struct glyph *palette_find(struct palette *palette, struct span name,
				 const struct config *config, struct account *account,
				 struct reason *why)
{
	const struct glyph *glyph = find_own(palette, name);
	bitmap_t bitmap;

	if (glyph)
		return glyph;
	if (find_to_borrow(config, name, &bitmap))
		return add(palette, name, bitmap, account, why);
	reason_set(why, "unknown glyph '%s'; define it with defchar, or see 'glyphs'",
		   EXCERPT(name));
	return NULL;
}

/* Takes over the animation, if there is one, only on success. */
static bool define(struct palette *palette, struct span name, bitmap_t bitmap,
		   struct animation *animation, struct account *account, struct reason *why)
{
	struct glyph *glyph = find_own(palette, name);
	const bool is_new = !glyph || !glyph->is_defined;

	if (is_new && palette->defined_count == PANE_GLYPHS_MAX)
		return refuse(why, "this pane is at its limit of %d glyphs; reuse a name",
			      PANE_GLYPHS_MAX);
	if (!glyph)
		glyph = add(palette, name, bitmap, account, why);
	if (!glyph)
		return false;
	palette->defined_count += is_new;
	account_free(glyph->animation);
	glyph->is_defined = true;
	glyph->bitmap = bitmap;
	glyph->animation = animation;
	return true;
}

bool palette_define(struct palette *palette, struct span name, bitmap_t bitmap,
		    struct account *account, struct reason *why)
{
	return define(palette, name, bitmap, NULL, account, why);
}

/* Steps are still and stay so. Thus no loop can form, nor a chain for each cell to follow. */
static bool check_no_step(const struct glyph *glyph, struct reason *why)
{
	table_for_each(struct glyph, other, &glyph->palette->glyphs, entry)
		for (int i = 0; other->animation && i < other->animation->step_count; i++)
			if (other->animation->steps[i] == glyph)
				return refuse(why,
					      "glyph '%s' is a step of '%s'; choose another name",
					      glyph->name, other->name);
	return true;
}

static bool take_steps(struct palette *palette, struct span name, struct span steps,
		       struct animation *animation, const struct config *config,
		       struct account *account, struct reason *why)
{
	if (word_count(steps) > ANIMATION_STEPS_MAX)
		return refuse(why, "an animation has a limit of %d steps", ANIMATION_STEPS_MAX);
	for (struct span word; (word = word_take(&steps)).length;) {
		if (spans_equal(word, name))
			return refuse(why, "glyph '%s' cannot be animated from itself",
				      EXCERPT(name));

		const struct glyph *step = palette_find(palette, word, config, account, why);

		if (!step)
			return false;
		if (step->animation)
			return refuse(why, "glyph '%s' is itself animated; give still glyphs",
				      step->name);
		animation->steps[animation->step_count++] = step;
	}
	return true;
}

bool palette_animate(struct palette *palette, struct span name, struct span steps, int step_ms,
		     int64_t now_ms, const struct config *config, struct account *account,
		     struct reason *why)
{
	const struct glyph *old = find_own(palette, name);

	if (old && !old->animation && !check_no_step(old, why))
		return false;

	struct animation *animation = account_allocate(account, sizeof *animation, why);

	if (!animation)
		return false;
	animation->start_ms = now_ms;
	animation->step_ms = step_ms;
	/* A script that sends its whole panel again must not hold the animation at step one. */
	if (old && old->animation && old->animation->step_ms == step_ms)
		animation->start_ms = old->animation->start_ms;
	if (take_steps(palette, name, steps, animation, config, account, why) &&
	    define(palette, name, 0, animation, account, why))
		return true;
	account_free(animation);
	return false;
}

static bool copy_animation(struct glyph *glyph, const struct animation *original,
			   struct account *account, struct reason *why)
{
	glyph->animation = account_allocate(account, sizeof *original, why);
	if (!glyph->animation)
		return false;
	*glyph->animation = *original;
	for (int i = 0; i < original->step_count; i++)
		glyph->animation->steps[i] =
			find_own(glyph->palette, original->steps[i]->entry.name);
	return true;
}

bool palette_copy(struct palette *palette, const struct palette *original, struct account *account,
		  struct reason *why)
{
	palette->defined_count = original->defined_count;
	table_for_each(struct glyph, source, &original->glyphs, entry) {
		struct glyph *glyph =
			add(palette, source->entry.name, source->bitmap, account, why);

		if (!glyph)
			return false;
		glyph->is_defined = source->is_defined;
	}
	table_for_each(struct glyph, source, &original->glyphs, entry)
		if (source->animation && !copy_animation(find_own(palette, source->entry.name),
							 source->animation, account, why))
			return false;
	return true;
}

void palette_reload(struct palette *palette, const struct config *config)
{
	table_for_each(struct glyph, glyph, &palette->glyphs, entry)
		if (!glyph->is_defined)
			find_to_borrow(config, glyph->entry.name, &glyph->bitmap);
}

void glyph_hold(const struct glyph *glyph)
{
	if (glyph)
		glyph->palette->holders++;
}

void glyph_release(const struct glyph *glyph)
{
	if (glyph)
		palette_release(glyph->palette);
}

struct cell glyph_cell(const struct glyph *glyph, const struct canvas *canvas)
{
	/* A glyph never moves, so its address tells it from the others. */
	const uint32_t identity = (uint32_t)((uintptr_t)glyph / sizeof *glyph);
	const struct animation *animation = glyph->animation;

	if (!animation)
		return (struct cell){ .kind = CELL_GLYPH,
				      .glyph = identity,
				      .bitmap = glyph->bitmap };

	const int64_t step = canvas_step(canvas, animation->start_ms, animation->step_ms);

	return (struct cell){ .kind = CELL_ANIMATION,
			      .animation = identity,
			      .bitmap = animation->steps[step % animation->step_count]->bitmap };
}
