/* Builds a command from arguments or a row of a log, so that text stays text. */
#pragma once

#include "client/report.h"
#include "protocol/line.h"
#include "protocol/notation.h"

#define SET_TTL_USAGE "set -ttl SECONDS NAME TEXT"

struct command {
	size_t length;
	bool has_ambiguous_rows; /* A glyph's rows are read as hex, but could be decimal. */
	char line[LINE_LENGTH_MAX + 1];
};

/*
 * `words` are a command's name and its arguments. Text loses its escape sequences. A glyph's rows
 * may span several lines; wrong ones are OUTCOME_REFUSED, as they would be from the server.
 */
enum outcome command_from_arguments(struct command *command, char *const *words, int count,
				    bool is_markup, struct reason *why);

/* `head` is all that comes before the text, such as "line 1". */
bool command_from_text(struct command *command, const char *head, const char *text, bool is_markup,
		       struct reason *why);

/* Each of the words must be a single one. */
bool command_from_words(struct command *command, const char *name, char *const *words, int count,
			struct reason *why);

/* Whether the line is a `defchar` whose rows are read as hex, but could be decimal. */
bool command_has_ambiguous_rows(const char *line);
