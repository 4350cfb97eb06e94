/*
 * Lines for standard error, from the event loop's thread. A control character in a message never
 * reaches the log. A line that the reader has no room for is dropped and counted, never waited for.
 */
#pragma once

#include <stdint.h>

enum { LOG_BURST = 10, LOG_WINDOW_MS = 10000 };

/* Call it once, while the process may still open its own standard error. */
void log_open(void);

__attribute__((format(printf, 1, 2))) void log_line(const char *format, ...);

/* Since the start. */
uint64_t log_dropped_lines(void);

/* For what clients can cause: at most LOG_BURST lines in each window. Start it zeroed. */
struct log_limit {
	int64_t window_ends_ms;
	unsigned lines;
	unsigned long left_out;
};

__attribute__((format(printf, 2, 3))) void log_limited(struct log_limit *limit, const char *format,
						       ...);
