/* Why something was refused or has failed, in words for whoever can mend it. */
#pragma once

#include "protocol/span.h"

/* A reason has room for a long path and for what is wrong there. */
enum { REASON_SIZE = 1376, EXCERPT_LENGTH_MAX = 48 };

struct reason {
	char text[REASON_SIZE];
};

__attribute__((format(printf, 2, 3))) void reason_set(struct reason *why, const char *format, ...);

/* Sets the reason and is false, for `return refuse(why, ...)`. */
#define refuse(why, ...) (reason_set((why), __VA_ARGS__), false)

struct excerpt {
	char text[EXCERPT_LENGTH_MAX + sizeof "\\xFF..."];
};

/* Untrusted bytes as short, printable ASCII: fit for a reply, a log or a terminal. */
struct excerpt excerpt_of(struct span span);

/* For use as an argument; the text lasts until the end of the statement. */
#define EXCERPT(span) (excerpt_of(span).text)
