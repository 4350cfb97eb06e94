/* What the commands remember about one session. */
#pragma once

#include "daemon/commands/call.h"
#include "daemon/state/export.h"

struct client {
	struct daemon *daemon;
	struct session *session;
	struct account *account;
	struct selection selection;
	/* Its last `pane` or `screen` failed, so it would now draw in a pane that it did not mean.
	 */
	bool has_lost_selection;
	bool has_drawn;			/* With a direct command. */
	struct batch *batch;		/* NULL, except between `begin` and `commit`. */
	struct lcdproc_client *lcdproc; /* NULL before `hello`. */
	struct key_listener keys;	/* In the router's list after `keys`. */

	handler *resume; /* Goes on with the command that waits. */
	union {		 /* How far a long answer has got. */
		struct export_cursor export;
		uint64_t value_serial;
	};
};

/* Return one of these from a handler, and `then` goes on in its place when the wait is over. */

static inline bool call_await_glass(struct call *call, handler *then)
{
	call->client->resume = then;
	return session_await_glass(call->session) || then(call);
}

static inline bool call_delay(struct call *call, int64_t delay_ms, handler *then)
{
	call->client->resume = then;
	return session_delay(call->session, delay_ms) || then(call);
}

/* For a long answer: waits for the next turn, and for room among the unsent replies. */
static inline bool call_yield(struct call *call, handler *then)
{
	call->client->resume = then;
	session_yield(call->session);
	return true;
}
