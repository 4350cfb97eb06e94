#include "client/place.h"

#include <stdlib.h>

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
	       !strcmp(new->glyph, old->glyph);
}

/* A setting keeps its first position: the order of panes says which lies on top. */
static void remember(struct place *place, const char *kind, struct span glyph, const char *line)
{
	struct setting setting = { .where = place->current, .kind = kind };
	int i = 0;

	span_copy(glyph, setting.glyph, sizeof setting.glyph);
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

/* Only the server knows whether the screen lives on. It most likely does if this is not its main
 * pane. */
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

	if (span_is(command, "screen")) {
		place->current = home;
		span_copy(name, place->current.screen, NAME_SIZE);
		if (word_count(rest))
			remember(place, "screen", none, line);
	} else if (span_is(command, "pane")) {
		span_copy(name, place->current.pane, NAME_SIZE);
		if (word_count(rest))
			remember(place, "pane", none, line);
	} else if (span_is(command, "ttl")) {
		remember(place, "ttl", none, line);
	} else if (span_is(command, "defchar") || span_is(command, "animate")) {
		remember(place, "glyph", span_is(name, "-dec") ? word_take(&rest) : name, line);
	} else if (span_is(command, "drop")) {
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

/* Animations come last, after the glyphs that they are made of. */
static int stage_of(const struct setting *setting)
{
	struct span rest = span_of(setting->line);

	return span_is(word_take(&rest), "animate");
}

enum lcdmux_status place_restore(const struct place *place, struct lcdmux *lcd)
{
	struct selection selected = home;

	for (int stage = 0; stage < 2; stage++) {
		for (int i = 0; i < place->count; i++) {
			const struct setting *setting = &place->settings[i];

			if (stage_of(setting) != stage)
				continue;

			enum lcdmux_status status = select_pane(lcd, &selected, &setting->where);

			if (status == LCDMUX_OK)
				status = lcdmux_command(lcd, "%s", setting->line);
			if (status != LCDMUX_OK)
				return status;
		}
	}
	return select_pane(lcd, &selected, &place->current);
}
