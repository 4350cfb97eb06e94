/* Cuts a stream of bytes into lines. The caller keeps the bytes, so a scanner is a few flags. */
#pragma once

#include "protocol/span.h"

enum { LINE_LENGTH_MAX = 8192 };

enum line_status {
	LINE_INCOMPLETE, /* Keep what is left of the input, add to it, and scan again. */
	LINE_COMPLETE,
	LINE_TOO_LONG, /* Reported once, with the start of the line. The rest of it is skipped. */
};

/* Start it zeroed. */
struct line_scanner {
	unsigned long number; /* Of the last line returned, from 1. */
	bool after_cr;
	bool skipping;
};

/*
 * Removes the next line from `input`. A line ends at LF, CR, CRLF or NUL, or at the end of the
 * input if `is_last`. It comes without that ending, and without a leading byte-order mark.
 */
enum line_status line_scan(struct line_scanner *scanner, struct span *input, bool is_last,
			   struct span *line);

/* Blank lines and comments are not commands, and get no reply. */
bool line_is_command(struct span line);
