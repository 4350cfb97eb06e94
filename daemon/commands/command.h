/* What a direct command is. Its record gives its dispatch, its checks and its help. */
#pragma once

#include "daemon/commands/call.h"

enum command_role {
	ROLE_DRAWS,	/* Works on the selected pane, or on its screen. */
	ROLE_SELECTS,	/* If it is refused, so is all that draws until another succeeds. */
	ROLE_ALERTS,	/* Covers the whole display. */
	ROLE_SETS,	/* Changes something that belongs to no pane. */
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

static inline bool command_counts_as_drawing(const struct command *command)
{
	return command->role == ROLE_DRAWS || command->role == ROLE_SELECTS ||
	       command->role == ROLE_ALERTS;
}

/* Between `begin` and `commit`. */
static inline bool command_is_held_back(const struct command *command)
{
	return command_counts_as_drawing(command) || command->role == ROLE_SETS;
}

/* Checks the number of words, then runs the handler. */
bool command_run(const struct command *command, struct call *call);
