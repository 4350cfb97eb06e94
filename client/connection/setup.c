#include "client/connection/setup.h"

#include <stdio.h>
#include <stdlib.h>

#include "client/library/reply.h"

static const struct selection home = { "main", "main" };

void setup_init(struct setup *setup)
{
	setup->current = home;
	setup->count = 0;
}

void setup_free(struct setup *setup)
{
	while (setup->count)
		free(setup->settings[--setup->count].line);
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
static void remember(struct setup *setup, const char *kind, struct span name, const char *line)
{
	struct setting setting = { .where = setup->current, .kind = kind };
	int i = 0;

	span_copy(name, setting.name, sizeof setting.name);
	while (i < setup->count && !replaces(&setting, &setup->settings[i]))
		i++;
	if (i == SETTINGS_MAX || !(setting.line = strdup(line)))
		return;
	if (i < setup->count)
		free(setup->settings[i].line);
	else
		setup->count++;
	setup->settings[i] = setting;
}

/* Each on its own, since a later command may set one and leave the other. */
static void remember_screen_options(struct setup *setup, struct span rest)
{
	for (struct span option; (option = word_take(&rest)).length;) {
		const char *name =
			span_equals_ignoring_case(option, "-priority") ? "-priority" : "-duration";
		char line[sizeof "screen  -priority " + NAME_SIZE + sizeof(struct excerpt)];

		snprintf(line, sizeof line, "screen %s %s %s", setup->current.screen, name,
			 EXCERPT(word_take(&rest)));
		remember(setup, "screen", span_of(name), line);
	}
}

/* Only the server knows if the screen outlives a pane. It is taken to, unless that is `main`. */
static void forget_pane(struct setup *setup)
{
	struct selection next = home;
	int kept = 0;

	for (int i = 0; i < setup->count; i++) {
		struct setting *setting = &setup->settings[i];

		if (strcmp(setting->kind, "screen") != 0 &&
		    is_same_pane(&setting->where, &setup->current)) {
			free(setting->line);
			continue;
		}
		setup->settings[kept++] = *setting;
	}
	setup->count = kept;
	if (strcmp(setup->current.pane, home.pane) != 0)
		memcpy(next.screen, setup->current.screen, sizeof next.screen);
	setup->current = next;
}

void setup_note(struct setup *setup, const char *line)
{
	const struct span none = span_of("");
	struct span rest = span_of(line);
	const struct span command = word_take(&rest);
	const struct span name = word_take(&rest);

	if (span_equals_ignoring_case(command, "screen")) {
		setup->current = home;
		span_copy(name, setup->current.screen, NAME_SIZE);
		remember_screen_options(setup, rest);
	} else if (span_equals_ignoring_case(command, "pane")) {
		span_copy(name, setup->current.pane, NAME_SIZE);
		if (word_count(rest))
			remember(setup, "pane", none, line);
	} else if (span_equals_ignoring_case(command, "ttl")) {
		remember(setup, "ttl", none, line);
	} else if (span_equals_ignoring_case(command, "defchar") ||
		   span_equals_ignoring_case(command, "animate")) {
		remember(setup, "glyph",
			 span_equals_ignoring_case(name, "-dec") ? word_take(&rest) : name, line);
	} else if (span_equals_ignoring_case(command, "drop")) {
		forget_pane(setup);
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

enum lcdmux_status setup_restore(const struct setup *setup, struct lcdmux *lcd)
{
	struct selection selected = home;
	enum lcdmux_status status = LCDMUX_OK;

	/* Animations come last, after the glyphs that they are made of. */
	for (int animations = false; animations <= true; animations++)
		for (int i = 0; i < setup->count && status == LCDMUX_OK; i++)
			if (command_is(setup->settings[i].line, "animate") == animations)
				status = restore_setting(lcd, &selected, &setup->settings[i]);
	return status == LCDMUX_OK ? select_pane(lcd, &selected, &setup->current) : status;
}
