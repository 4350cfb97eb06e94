/* Turns arguments and log lines into commands, so that text stays text. */
#pragma once

#include "protocol/line.h"
#include "protocol/reason.h"

struct command {
	size_t length;
	char line[LINE_LENGTH_MAX + 1];
};

/* `words` are a command's name and its arguments. */
bool command_from_arguments(struct command *command, char *const *words, int count, bool is_markup,
			    struct reason *why);

/* A `print` of as much of the line as any display can show, without its terminal colours. */
bool command_from_log_line(struct command *command, struct span line, bool is_markup,
			   struct reason *why);
