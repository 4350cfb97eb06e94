/* Reads a source on a thread of its own. The two threads share nothing but a socket. */
#pragma once

#include <stdint.h>

#include "client/status/sources.h"

struct source_result {
	bool has_succeeded;
	int64_t finished_ms; /* On the monotonic clock. */
	char text[READING_TEXT_SIZE];
	struct reason why;
};

/*
 * Returns a descriptor that becomes readable when the result is there, or -1. Closing it abandons
 * the reading.
 */
int background_start(const struct source *source, struct reason *why);

/* Never waits. Once it has returned true, the descriptor is closed. */
bool background_take(int descriptor, struct source_result *result);
