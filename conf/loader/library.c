/* [glyphs]: the glyphs that every client can name. */
#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "conf/loader/keys.h"
#include "conf/loader/loader.h"

bool library_read_rows(const struct config *config, struct span text, struct glyph_rows *rows,
		       struct reason *why)
{
	const struct span flag = span_head(text, strlen("-hex"));
	const enum notation_base base = notation_base_of_flag(flag);

	if (base != NOTATION_AUTO)
		text = span_trim(span_skip(text, flag.length));
	return notation_read(text, base, config->module.geometry.cell_height, rows, why);
}

static bool parse_glyph(const struct loader *loader, const struct setting *setting,
			struct library_glyph *glyph)
{
	struct glyph_rows rows;
	struct reason cause;

	if (!word_check_name(setting->key, "glyph name", &cause))
		return refuse_at(loader->why, setting->origin, "%s", cause.text);
	span_copy(setting->key, glyph->name, sizeof glyph->name);
	if (!library_read_rows(loader->config, setting->value, &rows, &cause))
		return refuse_at(loader->why, setting->origin, "%s: %s", glyph->name, cause.text);
	memcpy(glyph->rows, rows.rows, sizeof glyph->rows);
	return true;
}

static int compare_names(const void *a, const void *b)
{
	return strcmp(((const struct library_glyph *)a)->name,
		      ((const struct library_glyph *)b)->name);
}

/* `by_name` is a tsearch() tree of the glyphs so far. A reload must be quick with a thousand. */
static bool load_glyph(const struct loader *loader, struct setting *setting, void **by_name)
{
	struct config *config = loader->config;
	struct library_glyph *glyph = &config->library.glyphs[config->library.count];

	*glyph = (struct library_glyph){ 0 };
	if (!parse_glyph(loader, setting, glyph))
		return false;

	struct library_glyph **node = tsearch(glyph, by_name, compare_names);

	if (!node)
		return refuse_at(loader->why, setting->origin, "out of memory");

	struct library_glyph *first = *node;

	if (first == glyph && ++config->library.count > LIBRARY_GLYPHS_MAX)
		return refuse_at(loader->why, setting->origin, "%s: there are more than %d glyphs",
				 glyph->name, LIBRARY_GLYPHS_MAX);
	if (!setting_is_flag(setting) && memcmp(first, glyph, sizeof *glyph) != 0)
		return values_refuse_twice(loader, values_source(loader, first), setting);
	*first = *glyph;
	setting->target = first;
	setting->target_size = sizeof *first;
	return true;
}

static void keep_glyph(void *glyph)
{
	(void)glyph;
}

bool library_load(const struct loader *loader)
{
	struct library_glyph **glyphs = &loader->config->library.glyphs;
	void *by_name = NULL;
	bool ok = true;

	for (size_t i = 0; ok && i < loader->settings.count; i++) {
		struct setting *setting = &loader->settings.items[i];

		if (!setting_is_glyph(setting))
			continue;
		if (!*glyphs)
			*glyphs = calloc(loader->settings.count - i, sizeof **glyphs);
		ok = *glyphs ? load_glyph(loader, setting, &by_name)
			     : refuse_at(loader->why, setting->origin, "out of memory");
	}
	tdestroy(by_name, keep_glyph);
	return ok;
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
