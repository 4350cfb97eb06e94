/* What the server's lines are, and which commands it does not answer in the usual way. */
#pragma once

#include "protocol/words.h"

enum reply_kind { REPLY_DATA, REPLY_EVENT, REPLY_SUCCESS, REPLY_REFUSAL };

/* The name of the key in a `key` event, or NULL for any other line. */
static inline const char *reply_key(const char *line)
{
	return strncmp(line, "key ", strlen("key ")) != 0 ? NULL : line + strlen("key ");
}

static inline enum reply_kind reply_kind_of(const char *line)
{
	struct span rest = span_of(line);

	if (span_equals(rest, "success"))
		return REPLY_SUCCESS;
	if (span_strip_ignoring_case(&rest, "huh?"))
		return REPLY_REFUSAL;
	return reply_key(line) || span_strip_ignoring_case(&rest, "frame ") ? REPLY_EVENT
									    : REPLY_DATA;
}

/* LCDd listens on the same port. These are its answers to a client that has not said `hello`. */
static inline bool reply_is_from_lcdd(const char *line)
{
	struct span rest = span_of(line);

	return span_strip_ignoring_case(&rest, "huh? Invalid command \"") ||
	       span_strip_ignoring_case(&rest, "huh? Function returned error \"") ||
	       span_equals(rest, "huh? Could not parse command");
}

static inline const char *reply_reason(const char *refusal)
{
	if (reply_is_from_lcdd(refusal))
		return "LCDd has this port, not lcdmuxd; stop LCDd and start lcdmuxd";
	return span_skip_blanks(span_of(refusal + strlen("huh?"))).bytes;
}

/* The value of a KEY=VALUE word, or an empty span. `key` includes the '='. */
static inline struct span reply_field(struct span words, const char *key)
{
	for (struct span word; (word = word_take(&words)).length;)
		if (span_strip_ignoring_case(&word, key))
			return word;
	return span_of("");
}

static inline bool command_is(const char *line, const char *name)
{
	struct span rest = span_of(line);

	return span_equals_ignoring_case(word_take(&rest), name);
}

static inline bool command_selects(const char *line)
{
	return command_is(line, "pane") || command_is(line, "screen");
}

/* After `hello` a command may get any number of replies, so they could not be told apart. */
static inline bool command_check_dialect(const char *line, struct reason *why)
{
	return !command_is(line, "hello") ||
	       refuse(why, "hello starts LCDproc's dialect; use direct commands here");
}
