/*
 * liblcdmux: draws on a character display that lcdmuxd serves. See lcdmux(3).
 *
 * One thread at a time may use a handle. Nothing here raises SIGPIPE, prints or exits, and no call
 * waits without limit. Strings that a handle returns last until its next connect, command or
 * receive.
 */
#ifndef LCDMUX_H
#define LCDMUX_H

#include <poll.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define LCDMUX_PRINTF __attribute__((__format__(__printf__, 2, 3)))
#else
#define LCDMUX_PRINTF
#endif

/* After any but LCDMUX_OK, lcdmux_error() names the cause. */
enum lcdmux_status {
	LCDMUX_OK = 0,
	LCDMUX_REFUSED = 1,	 /* The server said `huh?`, and changed nothing. */
	LCDMUX_INVALID = 2,	 /* An argument is wrong, so nothing was sent. */
	LCDMUX_DISCONNECTED = 3, /* The connection failed or timed out. Connect again. */
	LCDMUX_AGAIN = 4	 /* Only from lcdmux_queue() and lcdmux_receive(). */
};

struct lcdmux;

/* Returns NULL without memory. lcdmux_connect(), lcdmux_error() and lcdmux_free() accept that. */
struct lcdmux *lcdmux_new(void);

/* Closes the connection. What was drawn stays on the display. */
void lcdmux_free(struct lcdmux *lcd);

/* Limits each connect and each command. The default, also for 0 or less, is 5 seconds. */
void lcdmux_set_timeout(struct lcdmux *lcd, int timeout_ms);

/*
 * Ends any earlier connection, and starts one in pane `main` of screen `main`. On failure there is
 * none. `server` is HOST:PORT, [V6]:PORT or a socket's path; NULL is $LCDMUX_SERVER, or else
 * localhost:13666. `token` may be "" for none; NULL is $LCDMUX_TOKEN, or else none.
 */
enum lcdmux_status lcdmux_connect(struct lcdmux *lcd, const char *server, const char *token);

/*
 * Runs one direct command, formatted as by printf(), and waits for its answer. Of the events that
 * arrive meanwhile, frames are skipped, and the newest 64 keys are kept for lcdmux_receive().
 */
LCDMUX_PRINTF enum lcdmux_status lcdmux_command(struct lcdmux *lcd, const char *format, ...);

/* Runs a command such as "write" or "line -center 2", with any text at all shown as text. */
enum lcdmux_status lcdmux_text(struct lcdmux *lcd, const char *command, const char *text);

/*
 * Makes text fit to stand between a command's double quotes, perhaps beside glyphs. As snprintf()
 * does, returns the whole length, which is at most twice the text's. It never cuts an escape in
 * two.
 */
size_t lcdmux_escape(char *buffer, size_t size, const char *text);

/* The data lines of the last command, each ended by a newline. Never NULL. */
const char *lcdmux_data(const struct lcdmux *lcd);

/* Why the last call that failed did so, in words for people. Never NULL. */
const char *lcdmux_error(const struct lcdmux *lcd);

/*
 * The rest is for pipelines and events. Receive the answer to every queued command before the next
 * lcdmux_command() or lcdmux_text().
 */

/* Keeps a line, given without its ending, to be sent later. AGAIN if there is no room. */
enum lcdmux_status lcdmux_queue(struct lcdmux *lcd, const char *line);

/* Sends what is queued, and waits for the next answer, just as lcdmux_command() does. */
enum lcdmux_status lcdmux_answer(struct lcdmux *lcd);

/*
 * Sends what is queued, and takes the server's next line: a reply, or an event such as "key Enter".
 * AGAIN if none comes within `wait_ms`. Keys that a command has kept come first.
 */
enum lcdmux_status lcdmux_receive(struct lcdmux *lcd, int wait_ms, const char **line);

/* What to poll() for once lcdmux_receive() has returned AGAIN. Unconnected, its `fd` is -1. */
struct pollfd lcdmux_pollfd(const struct lcdmux *lcd);

#undef LCDMUX_PRINTF

#ifdef __cplusplus
}
#endif

#endif
