/* The commands that put text in a pane, and set its cursor and backlight. */
#include "daemon/commands/typeset.h"
#include "daemon/display/view.h"
#include "daemon/glyphs/shapes.h"

static void move_pen(struct call *call, struct position to)
{
	call->pen->at = to;
	pane_move_cursor(call_pane(call), to);
}

static void write_at_pen(struct call *call, const struct galley *galley)
{
	move_pen(call, pane_write(call_pane(call), call->pen->at, galley_inks(galley)));
	pen_drew(call->pen, call->now_ms);
}

bool run_write(struct call *call)
{
	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	write_at_pen(call, galley);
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
	write_at_pen(call, galley);
	return true;
}

bool run_goto(struct call *call)
{
	const struct pane *pane = call_pane(call);
	struct position position;

	if (!call_take_position(call, pane->area, &position))
		return false;
	move_pen(call, position);
	if (pane->cursor.style != CURSOR_OFF)
		scene_touch(call_scene(call));
	return true;
}

bool run_clear(struct call *call)
{
	pane_clear(call_pane(call));
	move_pen(call, (struct position){ 0, 0 });
	pen_drew(call->pen, call->now_ms);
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
	struct pane *pane = call_pane(call);
	int option;
	int row;

	if (!take_line_option(call, &option) ||
	    !call_take_int(call, "row", 1, pane->area.height, &row))
		return false;

	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	if (option != LINE_SCROLL)
		pane_set_rows(pane, row - 1, galley_inks(galley), alignments[option]);
	else if (!pane_scroll_rows(pane, row - 1, galley_inks(galley), call->now_ms, call->account,
				   call->why))
		return false;
	pen_drew(call->pen, call->now_ms);
	return true;
}

bool run_print(struct call *call)
{
	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	pane_print(call_pane(call), galley_inks(galley));
	pen_drew(call->pen, call->now_ms);
	return true;
}

bool run_cursor(struct call *call)
{
	int style;

	if (!word_to_choice(word_take(&call->rest), "cursor", cursor_names, &style, call->why))
		return false;
	call_pane(call)->cursor.style = (enum cursor_style)style;
	move_pen(call, call->pen->at);
	pen_drew(call->pen, call->now_ms);
	return true;
}

bool run_backlight(struct call *call)
{
	int backlight;

	if (!word_to_choice(word_take(&call->rest), "backlight", backlight_names, &backlight,
			    call->why))
		return false;
	pen_set_backlight(call->pen, (enum backlight)backlight);
	return true;
}
