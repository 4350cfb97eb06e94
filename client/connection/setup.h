/*
 * Where a connection draws, and the screens, panes and glyphs that it has set up. A new connection,
 * perhaps to a restarted server, can so carry on where the last one was.
 */
#pragma once

#include "client/library/lcdmux.h"
#include "protocol/words.h"

enum { SETTINGS_MAX = 1024 }; /* Any more are not remembered. */

struct selection {
	char screen[NAME_SIZE], pane[NAME_SIZE];
};

struct setting {
	struct selection where;
	const char *kind;
	char name[NAME_SIZE]; /* Of a glyph, or of a screen's option. */
	char *line;
};

struct setup {
	struct selection current;
	int count;
	struct setting settings[SETTINGS_MAX];
};

void setup_init(struct setup *setup);
void setup_free(struct setup *setup);

/* Takes note of a command that succeeded. */
void setup_note(struct setup *setup, const char *line);

/* Fails if the server no longer accepts one of them, as when its display is now smaller. */
enum lcdmux_status setup_restore(const struct setup *setup, struct lcdmux *lcd);
