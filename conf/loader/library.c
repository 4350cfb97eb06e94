/* [glyphs]: the glyphs that every client can name. */
#include <stdlib.h>
#include <string.h>

#include "conf/loader/keys.h"
#include "conf/loader/loader.h"

static bool parse_glyph(const struct setting *setting, int height, struct library_glyph *glyph,
			struct reason *why)
{
	struct span text = setting->value;
	const struct span flag = span_head(text, strlen("-hex"));
	const enum notation_base base = notation_base_of_flag(flag);
	struct glyph_rows rows;

	if (!word_check_name(setting->key, "glyph name", why))
		return refuse_at(why, setting->origin, "%s", why->text);
	span_copy(setting->key, glyph->name, sizeof glyph->name);
	if (base != NOTATION_AUTO)
		text = span_trim(span_skip(text, flag.length));
	if (!notation_read(text, base, height, &rows, why))
		return refuse_at(why, setting->origin, "%s: %s", glyph->name, why->text);
	memcpy(glyph->rows, rows.rows, sizeof glyph->rows);
	return true;
}

static struct library_glyph *find_glyph(const struct config *config, const char *name)
{
	for (int i = 0; i < config->library.count; i++)
		if (strcmp(config->library.glyphs[i].name, name) == 0)
			return &config->library.glyphs[i];
	return NULL;
}

static bool load_glyph(const struct loader *loader, struct setting *setting)
{
	struct config *config = loader->config;
	struct library_glyph glyph = { 0 };

	if (!parse_glyph(setting, config->module.geometry.cell_height, &glyph, loader->why))
		return false;
	struct library_glyph *place = find_glyph(config, glyph.name);

	if (place && !setting_is_flag(setting) && memcmp(place, &glyph, sizeof glyph) != 0)
		return values_refuse_twice(loader, values_source(loader, place), setting);
	if (!place && config->library.count == LIBRARY_GLYPHS_MAX)
		return refuse_at(loader->why, setting->origin, "%s: there are more than %d glyphs",
				 glyph.name, LIBRARY_GLYPHS_MAX);
	if (!place)
		place = &config->library.glyphs[config->library.count++];
	*place = glyph;
	setting->target = place;
	return true;
}

bool library_load(const struct loader *loader)
{
	struct library_glyph **glyphs = &loader->config->library.glyphs;

	for (size_t i = 0; i < loader->settings.count; i++) {
		struct setting *setting = &loader->settings.items[i];

		if (!span_equals_ignoring_case(setting->section, LIBRARY_SECTION))
			continue;
		if (!*glyphs && !(*glyphs = calloc(loader->settings.count - i, sizeof **glyphs)))
			return refuse_at(loader->why, setting->origin, "out of memory");
		if (!load_glyph(loader, setting))
			return false;
	}
	return true;
}

void library_print(const struct config *config, FILE *out)
{
	fputs("\n[" LIBRARY_SECTION "]\n", out);
	for (int i = 0; i < config->library.count; i++) {
		const struct library_glyph *glyph = &config->library.glyphs[i];

		fprintf(out, "%s =", glyph->name);
		for (int row = 0; row < config->module.geometry.cell_height; row++)
			fprintf(out, " 0x%02X", glyph->rows[row]);
		fputc('\n', out);
	}
}
