/* What the commands remember about one session. */
#pragma once

#include "daemon/commands/command.h"
#include "daemon/daemon.h"
#include "daemon/sessions/session.h"

struct client {
	struct daemon *daemon;
	struct session *session;
	struct account *account;
	struct selection selection;
	bool has_drawn; /* With a direct command. */
	struct batch *batch;
	struct lcdproc_client *lcdproc; /* NULL before `hello`. */
	handler *resume;		/* Answers the command that waits. */
};

static inline struct call client_call(struct client *client, struct span rest, int64_t now_ms,
				      struct reason *why)
{
	return (struct call){
		client, client->session, client->account, &client->selection, rest, now_ms, why
	};
}

/* Return one of these from a handler, and `then` answers in its place when the wait is over. */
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
