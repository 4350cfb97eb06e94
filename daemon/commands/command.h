/* The direct commands. One table gives their dispatch, their checks and their help. */
#pragma once

#include "daemon/scene/selection.h"

struct session;

/* One run of a handler. Between `begin` and `commit`, its selection is in a draft. */
struct call {
	struct client *client;
	struct session *session;
	struct account *account;
	struct selection *selection;
	struct span rest; /* Of the line, after the words already taken. */
	int64_t now_ms;
	struct reason *why;
};

/* True becomes `success`. False becomes `huh?` with the reason, and must have changed nothing. */
typedef bool handler(struct call *call);

enum command_role {
	ROLE_DRAWS,	/* Held back between `begin` and `commit`. */
	ROLE_ACTS,	/* Takes effect at once. */
	ROLE_ASKS,	/* Is sent for the sake of its answer. */
	ROLE_ADMISSION, /* Works without the token. */
};

enum { ANY_MORE = -1 }; /* For words_max. */

struct command {
	const char *name;
	const char *arguments;
	int words_min, words_max;
	enum command_role role;
	handler *run;
	const char *summary;
};

/* Returns NULL if there is none. */
const struct command *command_find(struct span name);

/* Sets the reason for a word that is no direct command. */
void command_explain_unknown(struct span name, struct reason *why);

/* Checks the number of words, then runs the handler. */
bool command_run(const struct command *command, struct call *call);

static inline struct grid *call_grid(const struct call *call)
{
	return &call->selection->pane->grid;
}

static inline struct scene *call_scene(const struct call *call)
{
	return call->selection->pane->sheet->store->scene;
}

static inline const struct geometry *call_geometry(const struct call *call)
{
	return &call_scene(call)->config->module.geometry;
}

/* Each takes the next word, or two for a position. Positions come back counted from 0. */
bool call_take_int(struct call *call, const char *what, int min, int max, int *value);
bool call_take_ms(struct call *call, const char *what, int *time_ms);
bool call_take_position(struct call *call, struct rect within, struct position *position);

/* drawing.c */
handler run_write, run_inverse, run_goto, run_clear, run_line, run_print, run_cursor, run_backlight;
/* charts.c */
handler run_bar, run_spark, run_big;
/* definitions.c */
handler run_defchar, run_animate, run_glyphs;
/* sharing.c */
handler run_screen, run_pane, run_ttl, run_drop, run_notify, run_pattern;
/* batch.c */
handler run_begin, run_commit;
/* looking.c */
handler run_sync, run_dump, run_watch, run_list, run_stats;
/* control.c */
handler run_auth, run_press, run_bye;
