#include "daemon/drawing/library.h"

#include "daemon/glyphs/builtin.h"

bool library_init(struct library *library, const struct config *config, struct account *account,
		  struct reason *why)
{
	*library = (struct library){ config, account, palette_new(account, why) };
	return library->palette != NULL;
}

void library_finish(struct library *library)
{
	palette_release(library->palette);
}

static bitmap_t configured_bitmap(const struct config *config, int index)
{
	return bitmap_from_rows(config->library.glyphs[index].rows,
				config->module.geometry.cell_height);
}

void library_reload(struct library *library)
{
	const struct config *config = library->config;

	table_for_each(struct glyph, glyph, &library->palette->glyphs, entry)
		glyph->kind = builtin_find(glyph->entry.name, &glyph->bitmap) ? GLYPH_STILL
									      : GLYPH_WITHDRAWN;
	for (int i = 0; i < config->library.count; i++) {
		struct glyph *glyph =
			palette_find(library->palette, span_of(config->library.glyphs[i].name));

		if (glyph) {
			glyph->kind = GLYPH_STILL;
			glyph->bitmap = configured_bitmap(config, i);
		}
	}
}

bool library_find_configured(const struct config *config, struct span name, bitmap_t *bitmap)
{
	for (int i = 0; i < config->library.count; i++) {
		if (span_equals(name, config->library.glyphs[i].name)) {
			*bitmap = configured_bitmap(config, i);
			return true;
		}
	}
	return false;
}

const struct glyph *library_find(struct library *library, struct span name, struct reason *why)
{
	struct glyph *glyph = palette_find(library->palette, name);
	bitmap_t bitmap;

	if (glyph && glyph->kind == GLYPH_STILL)
		return glyph;
	if (glyph || (!library_find_configured(library->config, name, &bitmap) &&
		      !builtin_find(name, &bitmap))) {
		reason_set(why, "unknown glyph '%s'; define it with defchar, or see 'glyphs'",
			   EXCERPT(name));
		return NULL;
	}
	glyph = palette_add(library->palette, name, library->account, why);
	if (glyph)
		glyph->bitmap = bitmap;
	return glyph;
}

struct glyph *library_find_for(struct library *library, struct palette *palette, struct span name,
			       struct account *account, struct reason *why)
{
	struct glyph *glyph = palette_find(palette, name);

	if (glyph)
		return glyph;

	const struct glyph *source = library_find(library, name, why);

	glyph = source ? palette_add(palette, name, account, why) : NULL;
	if (glyph) {
		glyph->kind = GLYPH_FROM_LIBRARY;
		glyph->source = source;
	}
	return glyph;
}
