/* The commands that put text in a pane, and set its cursor and backlight. */
#include "daemon/commands/typeset.h"
#include "daemon/display/view.h"
#include "daemon/glyphs/shapes.h"

static void move_selection(struct call *call, struct position to)
{
	call->selection->at = to;
	grid_move_cursor(call_grid(call), to);
}

static void write_at_selection(struct call *call, const struct galley *galley)
{
	move_selection(call, grid_write(call_grid(call), call->selection->at, galley_inks(galley)));
	selection_drew(call->selection, call->now_ms);
}

bool run_write(struct call *call)
{
	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	write_at_selection(call, galley);
	return true;
}

bool run_inverse(struct call *call)
{
	struct galley *galley = typeset(call);

	if (!galley)
		return false;
	for (struct ink *ink = galley->inks; ink < galley->inks + galley->count; ink++)
		if (!ink->glyph && ink->cell.kind == CELL_CHARACTER && !ink_is(ink, '\n'))
			ink->cell = shape_inverse(ink->cell.character,
						  call_geometry(call)->cell_height);
	write_at_selection(call, galley);
	return true;
}

bool run_goto(struct call *call)
{
	const struct grid *grid = call_grid(call);
	struct position position;

	if (!call_take_position(call, grid->area, &position))
		return false;
	move_selection(call, position);
	if (grid->cursor.style != CURSOR_OFF)
		scene_touch(call_scene(call));
	return true;
}

bool run_clear(struct call *call)
{
	grid_clear(call_grid(call));
	move_selection(call, (struct position){ 0, 0 });
	selection_drew(call->selection, call->now_ms);
	return true;
}

enum line_option { LINE_LEFT, LINE_CENTER, LINE_RIGHT, LINE_SCROLL };

static bool take_line_option(struct call *call, int *option)
{
	static const char *const names[] = { "-left", "-center", "-right", "-scroll", NULL };
	struct span rest = call->rest;
	const struct span word = word_take(&rest);
	struct span number = word;

	*option = LINE_LEFT;
	if (!span_strip_ignoring_case(&number, "-") || span_consists_of(number, DECIMAL_DIGITS))
		return true;
	call->rest = rest;
	return word_to_choice(word, "option", names, option, call->why);
}

bool run_line(struct call *call)
{
	static const enum alignment alignments[] = {
		[LINE_LEFT] = ALIGN_LEFT,
		[LINE_CENTER] = ALIGN_CENTER,
		[LINE_RIGHT] = ALIGN_RIGHT,
	};
	struct grid *grid = call_grid(call);
	int option;
	int row;

	if (!take_line_option(call, &option) ||
	    !call_take_int(call, "row", 1, grid->area.height, &row))
		return false;

	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	if (option != LINE_SCROLL)
		grid_set_rows(grid, row - 1, galley_inks(galley), alignments[option]);
	else if (!grid_scroll_rows(grid, row - 1, galley_inks(galley), call->now_ms, call->account,
				   call->why))
		return false;
	selection_drew(call->selection, call->now_ms);
	return true;
}

bool run_print(struct call *call)
{
	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	grid_print(call_grid(call), galley_inks(galley));
	selection_drew(call->selection, call->now_ms);
	return true;
}

bool run_cursor(struct call *call)
{
	int style;

	if (!word_to_choice(word_take(&call->rest), "cursor", cursor_names, &style, call->why))
		return false;
	call_grid(call)->cursor.style = (enum cursor_style)style;
	move_selection(call, call->selection->at);
	selection_drew(call->selection, call->now_ms);
	return true;
}

bool run_backlight(struct call *call)
{
	int backlight;

	if (!word_to_choice(word_take(&call->rest), "backlight", backlight_names, &backlight,
			    call->why))
		return false;
	selection_set_backlight(call->selection, (enum backlight)backlight);
	return true;
}
