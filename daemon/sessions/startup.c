#include "daemon/sessions/startup.h"

#include <stdlib.h>

#include "conf/textfile.h"
#include "daemon/sessions/session.h"

struct startup {
	const char *path;
	char *text;
	struct span rest;
	struct session *session;
	struct event *woken;
	struct log_limit log_limit;
};

struct startup *startup_read(const struct config *config, struct reason *why)
{
	struct startup *startup = calloc(1, sizeof *startup);

	if (!startup) {
		reason_set(why, "out of memory");
		return NULL;
	}
	startup->path = config->server.startup;
	if (!startup->path[0])
		return startup;
	startup->rest.bytes = startup->text =
		textfile_read(startup->path, &startup->rest.length, why);
	if (!startup->text) {
		free(startup);
		return NULL;
	}
	return startup;
}

static void finish(struct startup *startup)
{
	if (startup->session)
		session_close(startup->session);
	free(startup->text);
	startup->session = NULL;
	startup->text = NULL;
}

static void run(struct startup *startup)
{
	struct session *session = startup->session;

	while (session_can_run(session) || session_wants_input(session)) {
		if (session_wants_input(session))
			session_feed_from(session, &startup->rest);
		session_run(session);
		evbuffer_drain(session->output, SIZE_MAX);
	}
	if (session->state == SESSION_OVER)
		finish(startup);
}

static void on_woken(evutil_socket_t descriptor, short events, void *context)
{
	struct startup *startup = context;

	(void)descriptor, (void)events;
	if (startup->session)
		run(startup);
}

static void wake(void *owner)
{
	const struct startup *startup = owner;

	event_active(startup->woken, 0, 0);
}

static void log_refusal(void *owner, unsigned long line_number, const struct reason *why)
{
	struct startup *startup = owner;

	log_limited(&startup->log_limit, "%s:%lu: %s", startup->path, line_number, why->text);
}

bool startup_run(struct startup *startup, struct session_pool *pool, struct reason *why)
{
	static const struct session_owner owner_kind = { .wake = wake, .refused = log_refusal };

	if (!startup->text)
		return true;
	startup->woken = evtimer_new(pool->loop, on_woken, startup);
	if (!startup->woken)
		return refuse(why, "out of memory");
	startup->session =
		session_open(pool, &(struct peer){ .text = "startup" }, &owner_kind, startup, why);
	if (!startup->session)
		return false;
	startup->session->has_token = true;
	run(startup);
	return true;
}

void startup_free(struct startup *startup)
{
	if (!startup)
		return;
	finish(startup);
	if (startup->woken)
		event_free(startup->woken);
	free(startup);
}
