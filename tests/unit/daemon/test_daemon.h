/*
 * The whole daemon in one process, on a clock that only the test moves. Its event loop never runs:
 * a test sends lines to sessions, and composes each frame itself.
 */
#pragma once

#include "daemon/daemon.h"
#include "daemon/sessions/session.h"
#include "daemon/support/clock.h"
#include "tests/unit/unit.h"

#define BELL "04 0E 0E 0E 1F 00 04 00"

enum { TEST_CLIENTS_MAX = 12 };

extern struct test_daemon {
	int64_t now_ms;
	int64_t ms_for_each_reading; /* Lets time pass while the daemon works. */
	int64_t wall_offset_ms;
	struct daemon *daemon;
	struct config *config;
	struct session *clients[TEST_CLIENTS_MAX];
	struct frame frame;
	int64_t next_change_ms; /* As of the last frame. */
} the;

/* Starts at time 0, with settings such as "display.size=8x1;backlight.timeout=5". */
void start_daemon(const char *settings);

/* Fails the test if any memory is left in the daemon's ledgers. */
int stop_daemon(void **state);

#define daemon_test(test) cmocka_unit_test_teardown(test, stop_daemon)

/* Connects a client at its first use. In each of these, semicolons separate the lines. */
struct session *client(int number);
void disconnect(int number);

/* Returns the replies and events, with a semicolon after each. They last until the next call. */
__attribute__((format(printf, 2, 3))) const char *ask(int number, const char *format, ...);

/* Returns the events that are due, in the same form. */
const char *events(int number);

/* The rows of a frame composed at that time, with a '/' between them, and without the blanks at
 * their ends or blank rows at the end. A glyph is '@', and part of a bar or big digit is '#'. */
const char *picture_at(int64_t now_ms);

#define run(number, ...) assert_string_equal(refusal_in(ask(number, __VA_ARGS__)), "")
#define assert_refused(number, line, cause) assert_has(refusal_in(ask(number, "%s", line)), cause)
#define assert_shows(expected) assert_string_equal(picture_at(the.now_ms), expected)

#define assert_shows_until(now_ms, expected, until_ms)             \
	do {                                                       \
		assert_string_equal(picture_at(now_ms), expected); \
		assert_int_equal(the.next_change_ms, until_ms);    \
	} while (0)

/* From the first `huh?` on, or "". */
const char *refusal_in(const char *text);

/* As assert_contains(), for a text that may be worked out only once. */
#define assert_has(text, part)                    \
	do {                                      \
		const char *const whole = (text); \
		assert_contains(whole, part);     \
	} while (0)

#define assert_lacks(text, part) assert_null(strstr(text, part))
