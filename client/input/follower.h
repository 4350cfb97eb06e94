/*
 * Reads a pipe or follows a file, on a thread of its own, into a scrollback. Whatever the server is
 * doing meanwhile, the program that writes to the pipe is never kept waiting.
 */
#pragma once

#include "client/input/scrollback.h"
#include "protocol/reason.h"

struct follower;

/* The rows that are ready to be shown, at one moment. */
struct log_rows {
	uint64_t top;	     /* Changes when the screen is cleared. */
	uint64_t first, end; /* Row N is at N % SCROLLBACK_ROWS. */
	char texts[SCROLLBACK_ROWS][SCROLLBACK_TEXT_SIZE];
	bool is_input_over;
	struct reason why; /* Empty, unless the input is over because reading it failed. */
};

/* "-" is standard input. Returns NULL on failure. */
struct follower *follower_start(const char *path, struct reason *why);
void follower_stop(struct follower *follower);

/* For messages. */
const char *follower_name(const struct follower *follower);

/* Readable when something has happened since the last follower_copy_rows(). */
int follower_descriptor(const struct follower *follower);

/*
 * With `wants_whole_rows`, and in a followed file, a row is held back until a newline or a carriage
 * return has passed over it.
 */
void follower_copy_rows(struct follower *follower, bool wants_whole_rows, struct log_rows *rows);
