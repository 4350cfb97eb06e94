/* What the program says. A server's or a file's words never reach a terminal as controls. */
#pragma once

#include <stdint.h>

#include "protocol/span.h"

enum outcome { /* The exit status. */
	       OUTCOME_DONE = 0,
	       OUTCOME_REFUSED = 1,
	       OUTCOME_MISUSED =
		       2, /* A wrong argument, or a file that cannot be read or written. */
	       OUTCOME_UNREACHABLE = 3,
};

/* Prints one line on standard error. */
__attribute__((format(printf, 1, 2))) void report(const char *format, ...);

/* Reports, and is that outcome, for `return fail(...)`. */
#define fail(outcome, ...) (report(__VA_ARGS__), (outcome))

/* Prints one line on standard output. */
void report_data(struct span line);

/* The character, or U+FFFD for one that a terminal would obey. */
uint32_t printable(uint32_t character);
