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

static inline const char *reply_reason(const char *refusal)
{
	return span_skip_blanks(span_of(refusal + strlen("huh?"))).bytes;
}

static inline bool command_is(const char *line, const char *name)
{
	struct span rest = span_of(line);

	return span_equals_ignoring_case(word_take(&rest), name);
}

/* After `hello` a command may get any number of replies, so they could not be told apart. */
static inline bool command_check_dialect(const char *line, struct reason *why)
{
	return !command_is(line, "hello") ||
	       refuse(why, "hello starts LCDproc's dialect; use direct commands here");
}
