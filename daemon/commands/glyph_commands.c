/* The commands that define glyphs, and list those that need no defining. */
#include <stdio.h>

#include "daemon/commands/client.h"
#include "daemon/glyphs/builtin.h"

enum { STEP_MS_MIN = 10, STEP_MS_MAX = 60 * 60 * 1000 };

bool run_defchar(struct call *call)
{
	const int height = call_geometry(call)->cell_height;
	struct span name = word_take(&call->rest);
	enum notation_base base = NOTATION_HEX;
	uint8_t rows[NOTATION_ROWS_MAX];

	if (span_equals_ignoring_case(name, "-dec")) {
		base = NOTATION_DECIMAL;
		name = word_take(&call->rest);
	}
	if (!word_check_name(name, "glyph name", call->why) ||
	    !notation_parse(call->rest, base, height, rows, call->why))
		return false;

	struct palette *palette = grid_palette(call_grid(call), call->account, call->why);

	if (!palette || !palette_define(palette, name, bitmap_from_rows(rows, height),
					call->account, call->why))
		return false;
	selection_used(call->selection, call->now_ms);
	return true;
}

bool run_animate(struct call *call)
{
	const struct span name = word_take(&call->rest);
	int step_ms;

	if (!word_check_name(name, "glyph name", call->why) ||
	    !call_take_int(call, "milliseconds", STEP_MS_MIN, STEP_MS_MAX, &step_ms))
		return false;

	struct palette *palette = grid_palette(call_grid(call), call->account, call->why);

	if (!palette || !palette_animate(palette, name, call->rest, step_ms, call->now_ms,
					 call_scene(call)->config, call->account, call->why))
		return false;
	selection_used(call->selection, call->now_ms);
	return true;
}

static void print_glyph(const struct call *call, const char *name, bitmap_t bitmap)
{
	char rows[3 * CELL_HEIGHT_MAX + 1] = "";

	for (int row = 0; row < call_geometry(call)->cell_height; row++)
		snprintf(&rows[3 * row], sizeof " 1F", " %02X", bitmap_row(bitmap, row));
	session_print(call->session, "glyph %s%s", name, rows);
}

bool run_glyphs(struct call *call)
{
	const struct config *config = call_scene(call)->config;
	const int height = call_geometry(call)->cell_height;
	bitmap_t bitmap;

	if (!session_has_room_for_a_list(call->session, call->why))
		return false;
	for (int i = 0; i < config->library.count; i++)
		print_glyph(call, config->library.glyphs[i].name,
			    bitmap_from_rows(config->library.glyphs[i].rows, height));
	for (size_t i = 0; builtin_name(i); i++)
		if (!library_find(config, span_of(builtin_name(i)), &bitmap) &&
		    builtin_find(span_of(builtin_name(i)), &bitmap))
			print_glyph(call, builtin_name(i), bitmap);
	return true;
}
