/* The commands by which clients share the display: screens, panes and alerts. */
#include "daemon/commands/typeset.h"
#include "daemon/scene/pattern.h"
#include "daemon/scene/poster.h"

enum { KEEP = -1, PATTERN_DEFAULT_MS = 10000 };

struct screen_options {
	int priority, duration_ms;
};

static bool take_screen_options(struct call *call, struct screen_options *options)
{
	static const char *const names[] = { "-priority", "-duration", NULL };
	int option;

	for (struct span word; (word = word_take(&call->rest)).length;) {
		if (!word_to_choice(word, "option", names, &option, call->why))
			return false;
		if (!word_count(call->rest))
			return refuse(call->why, "%s needs a value", names[option]);
		if (option == 0 ? !word_to_choice(word_take(&call->rest), "priority",
						  priority_names, &options->priority, call->why)
				: !call_take_ms(call, "duration", &options->duration_ms))
			return false;
	}
	return true;
}

bool run_screen(struct call *call)
{
	const struct span name = word_take(&call->rest);
	struct screen_options options = { KEEP, KEEP };

	if (!word_check_name(name, "screen name", call->why) ||
	    !take_screen_options(call, &options) ||
	    !selection_select_screen(call->selection, name, call->account, call->why))
		return false;

	struct screen *screen = &call->selection->pane->sheet->screen;

	if (options.priority != KEEP)
		screen->priority = (enum priority)options.priority;
	if (options.duration_ms != KEEP)
		screen->duration_ms = options.duration_ms;
	scene_touch(call_scene(call));
	return true;
}

static bool take_area(struct call *call, struct rect *area)
{
	const struct geometry *geometry = call_geometry(call);
	const struct rect whole = { 0, 0, geometry->columns, geometry->rows };
	struct position at;

	if (word_count(call->rest) != 4)
		return refuse(call->why, "a pane's place is four numbers: COL ROW WIDTH HEIGHT");
	if (!call_take_position(call, whole, &at))
		return false;
	*area = (struct rect){ .column = at.column, .row = at.row };
	return call_take_int(call, "width", 1, whole.width - at.column, &area->width) &&
	       call_take_int(call, "height", 1, whole.height - at.row, &area->height);
}

bool run_pane(struct call *call)
{
	const struct span name = word_take(&call->rest);
	const bool has_area = word_count(call->rest) > 0;
	struct rect area;

	return word_check_name(name, "pane name", call->why) &&
	       (!has_area || take_area(call, &area)) &&
	       selection_select_pane(call->selection, name, has_area ? &area : NULL, call->now_ms,
				     call->account, call->why);
}

bool run_ttl(struct call *call)
{
	int ttl_ms;

	if (!call_take_ms(call, "seconds", &ttl_ms))
		return false;
	selection_set_ttl(call->selection, ttl_ms, call->now_ms);
	return true;
}

bool run_drop(struct call *call)
{
	selection_drop_pane(call->selection);
	return true;
}

static bool take_time_shown(struct call *call, int *time_ms)
{
	return call_take_ms(call, "seconds", time_ms) &&
	       (*time_ms || refuse(call->why, "seconds must be more than 0"));
}

bool run_notify(struct call *call)
{
	int time_ms;

	if (!take_time_shown(call, &time_ms))
		return false;

	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	if (!galley->count)
		return refuse(call->why, "an alert needs text; usage: notify SECONDS TEXT");
	return poster_show(call_scene(call), galley_inks(galley), POSTER_PROSE, call->now_ms,
			   call->now_ms + time_ms, call->account, call->why);
}

bool run_pattern(struct call *call)
{
	int time_ms = PATTERN_DEFAULT_MS;

	if (word_count(call->rest) && !take_time_shown(call, &time_ms))
		return false;
	return pattern_show(call_scene(call), call->now_ms, call->now_ms + time_ms, call->account,
			    call->why);
}
