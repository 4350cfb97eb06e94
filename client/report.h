/* Messages and data lines. Control characters are replaced, so a terminal obeys none of them. */
#pragma once

#include <stdint.h>

#include "protocol/span.h"

/* The exit status. MISUSED is a wrong argument, or a file that cannot be read or written. */
enum outcome {
	OUTCOME_DONE = 0,
	OUTCOME_REFUSED = 1,
	OUTCOME_MISUSED = 2,
	OUTCOME_UNREACHABLE = 3,
};

/* Prints one line on standard error, after the program's name. */
__attribute__((format(printf, 1, 2))) void report(const char *format, ...);

/* Reports, and evaluates to that outcome, for `return fail(...)`. */
#define fail(outcome, ...) (report(__VA_ARGS__), (outcome))

/* Prints one line on standard output. */
void report_data(struct span line);

/* The character, or U+FFFD for one that a terminal would obey. */
uint32_t printable(uint32_t character);
