#include "client/place.h"

#include <stdio.h>
#include <stdlib.h>

#include "client/library/reply.h"

static const struct selection home = { "main", "main" };

void place_init(struct place *place)
{
	place->current = home;
	place->count = 0;
}

void place_free(struct place *place)
{
	while (place->count)
		free(place->settings[--place->count].line);
}

static bool is_same_pane(const struct selection *a, const struct selection *b)
{
	return !strcmp(a->screen, b->screen) && !strcmp(a->pane, b->pane);
}

static bool replaces(const struct setting *new, const struct setting *old)
{
	return is_same_pane(&new->where, &old->where) && !strcmp(new->kind, old->kind) &&
	       !strcmp(new->name, old->name);
}

/* A setting keeps its first position: the order of panes says which lies on top. */
static void remember(struct place *place, const char *kind, struct span name, const char *line)
{
	struct setting setting = { .where = place->current, .kind = kind };
	int i = 0;

	span_copy(name, setting.name, sizeof setting.name);
	while (i < place->count && !replaces(&setting, &place->settings[i]))
		i++;
	if (i == SETTINGS_MAX || !(setting.line = strdup(line)))
		return;
	if (i < place->count)
		free(place->settings[i].line);
	else
		place->count++;
	place->settings[i] = setting;
}

/* Each on its own, since a later command may set one and leave the other. */
static void remember_screen_options(struct place *place, struct span rest)
{
	for (struct span option; (option = word_take(&rest)).length;) {
		const char *name =
			span_equals_ignoring_case(option, "-priority") ? "-priority" : "-duration";
		char line[sizeof "screen  -priority " + NAME_SIZE + sizeof(struct excerpt)];

		snprintf(line, sizeof line, "screen %s %s %s", place->current.screen, name,
			 EXCERPT(word_take(&rest)));
		remember(place, "screen", span_of(name), line);
	}
}

/* Only the server knows if the screen outlives a pane. It is taken to, unless that is `main`. */
static void forget_pane(struct place *place)
{
	struct selection next = home;
	int kept = 0;

	for (int i = 0; i < place->count; i++) {
		struct setting *setting = &place->settings[i];

		if (strcmp(setting->kind, "screen") != 0 &&
		    is_same_pane(&setting->where, &place->current)) {
			free(setting->line);
			continue;
		}
		place->settings[kept++] = *setting;
	}
	place->count = kept;
	if (strcmp(place->current.pane, home.pane) != 0)
		memcpy(next.screen, place->current.screen, sizeof next.screen);
	place->current = next;
}

void place_note(struct place *place, const char *line)
{
	const struct span none = span_of("");
	struct span rest = span_of(line);
	const struct span command = word_take(&rest);
	const struct span name = word_take(&rest);

	if (span_equals_ignoring_case(command, "screen")) {
		place->current = home;
		span_copy(name, place->current.screen, NAME_SIZE);
		remember_screen_options(place, rest);
	} else if (span_equals_ignoring_case(command, "pane")) {
		span_copy(name, place->current.pane, NAME_SIZE);
		if (word_count(rest))
			remember(place, "pane", none, line);
	} else if (span_equals_ignoring_case(command, "ttl")) {
		remember(place, "ttl", none, line);
	} else if (span_equals_ignoring_case(command, "defchar") ||
		   span_equals_ignoring_case(command, "animate")) {
		remember(place, "glyph",
			 span_equals_ignoring_case(name, "-dec") ? word_take(&rest) : name, line);
	} else if (span_equals_ignoring_case(command, "drop")) {
		forget_pane(place);
	}
}

static enum lcdmux_status select_pane(struct lcdmux *lcd, struct selection *selected,
				      const struct selection *wanted)
{
	if (is_same_pane(selected, wanted))
		return LCDMUX_OK;
	*selected = *wanted;

	const enum lcdmux_status status = lcdmux_command(lcd, "screen %s", wanted->screen);

	if (status != LCDMUX_OK || !strcmp(wanted->pane, home.pane))
		return status;
	return lcdmux_command(lcd, "pane %s", wanted->pane);
}

static enum lcdmux_status restore_setting(struct lcdmux *lcd, struct selection *selected,
					  const struct setting *setting)
{
	struct selection before = setting->where;

	/* Selected without its numbers, a new pane would cover the display for a moment. */
	if (!strcmp(setting->kind, "pane"))
		memcpy(before.pane, home.pane, sizeof before.pane);

	const enum lcdmux_status status = select_pane(lcd, selected, &before);

	*selected = setting->where;
	return status == LCDMUX_OK ? lcdmux_command(lcd, "%s", setting->line) : status;
}

enum lcdmux_status place_restore(const struct place *place, struct lcdmux *lcd)
{
	struct selection selected = home;
	enum lcdmux_status status = LCDMUX_OK;

	/* Animations come last, after the glyphs that they are made of. */
	for (int animations = false; animations <= true; animations++)
		for (int i = 0; i < place->count && status == LCDMUX_OK; i++)
			if (command_is(place->settings[i].line, "animate") == animations)
				status = restore_setting(lcd, &selected, &place->settings[i]);
	return status == LCDMUX_OK ? select_pane(lcd, &selected, &place->current) : status;
}
