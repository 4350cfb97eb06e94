/* What all sessions share: the rules of access, the limits, and the code that runs their lines. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/sessions/access.h"
#include "daemon/support/log.h"
#include "protocol/line.h"

enum { CLIENTS_MAX = 2048, ALL_REPLIES_SIZE_MAX = 16 << 20 };

struct session;

/* Gives lines their meaning. A session itself knows no command. */
struct interpreter {
	/* Returns what the others are given as `client`, or NULL without memory. */
	void *(*open)(void *context, struct session *session);
	void (*close)(void *client);
	/* Whether the line asks to hear of all that has happened, so that held events go first. */
	bool (*is_barrier)(struct span line);
	/* Whether the line may change what `export` would print. */
	bool (*is_change)(struct span line);
	/* Runs the line and answers it, unless it leaves the session waiting or over. */
	void (*run_line)(void *client, struct span line, enum line_status status, int64_t now_ms);
	/* Goes on with the command that has waited. */
	void (*resume)(void *client, int64_t now_ms);
};

struct session_pool {
	struct event_base *loop;
	struct access access;
	struct display *display; /* For sessions that watch it or wait for it. */
	const struct interpreter *interpreter;
	void *context; /* For the interpreter's open(). */

	bool holds_changes; /* Lines that may change the export wait, while all others run. */
	struct list members;
	size_t member_count;
	size_t replies_size;	    /* Queued, in all sessions. */
	struct log_limit log_limit; /* For every log line that a client can cause. */
	struct {
		uint64_t connections, connections_refused;
		uint64_t commands, commands_refused;
		uint64_t wrong_tokens, stalled_readers;
	} counts;
};

struct verdict {
	bool is_right;
	int64_t delay_ms; /* The peer must not learn the verdict sooner. */
};

/* Counts and logs a wrong token. Fails, without a look at it, if the peer has sent too many. */
bool pool_judge_token(struct session_pool *pool, const struct peer *peer, struct span token,
		      struct verdict *verdict, struct reason *why);
