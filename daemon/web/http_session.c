#include "daemon/web/http_session.h"

#include <event2/bufferevent.h>
#include <inttypes.h>
#include <stdlib.h>

#include "daemon/sessions/session.h"
#include "daemon/support/clock.h"
#include "daemon/web/reply.h"

struct http_session {
	struct http_stream stream;
	struct http_connection *connection;
	struct session *session;
	struct evbuffer *commands; /* Not yet fed to the session. */
	struct event *turn;
	bool is_watching;
	bool is_sending; /* Until the socket has taken a chunk, the next waits in the session. */
	char name[NAME_SIZE];
};

static struct http_session *session_of(struct http_stream *stream)
{
	return container_of(stream, struct http_session, stream);
}

static void close_session(struct http_stream *stream)
{
	struct http_session *http = session_of(stream);

	if (http->session)
		session_close(http->session);
	if (http->commands)
		evbuffer_free(http->commands);
	if (http->turn)
		event_free(http->turn);
	free(http);
}

static void wake(void *owner)
{
	const struct http_session *http = owner;

	evtimer_add(http->turn, &(struct timeval){ 0 });
}

static void on_sent(struct evhttp_connection *evhttp, void *context)
{
	struct http_session *http = context;

	(void)evhttp;
	http->is_sending = false;
	wake(http);
}

static bool can_feed(const struct http_session *http)
{
	return session_wants_input(http->session) &&
	       (evbuffer_get_length(http->commands) || !http->is_watching);
}

static void feed(struct http_session *http)
{
	char bytes[SESSION_FEED_MAX];
	const int length = evbuffer_remove(http->commands, bytes, sizeof bytes);

	if (length > 0)
		session_feed(http->session, (struct span){ bytes, (size_t)length });
	else
		session_end_input(http->session);
}

static void on_turn(evutil_socket_t descriptor, short events, void *context)
{
	struct http_session *http = context;
	struct http_connection *connection = http->connection;
	struct session *session = http->session;

	(void)descriptor, (void)events;
	if (can_feed(http))
		feed(http);
	session_run(session);
	if (!http->is_sending && evbuffer_get_length(session->output)) {
		http->is_sending = true;
		evhttp_send_reply_chunk_with_cb(connection->request, session->output, on_sent,
						http);
	}
	if (session->state == SESSION_OVER && !http->is_sending)
		evhttp_send_reply_end(http_connection_release_request(connection));
	else if (session_can_run(session) || can_feed(http))
		wake(http);
}

static int count_sessions(const struct http_connections *connections)
{
	int count = 0;

	list_for_each(struct http_connection, connection, &connections->all, link)
		count += connection->stream != NULL;
	return count;
}

static struct http_session *find_watcher(const struct http_connections *connections,
					 struct span name)
{
	list_for_each(struct http_connection, connection, &connections->all, link)
		if (connection->stream && span_equals(name, session_of(connection->stream)->name))
			return session_of(connection->stream);
	return NULL;
}

/* The connection owns whatever has been made, also after a failure. */
static bool set_up(struct http_connection *connection, struct reason *why)
{
	static const struct session_owner owner_kind = { .wake = wake };
	struct daemon *daemon = connection->connections->daemon;

	if (count_sessions(connection->connections) == HTTP_SESSIONS_MAX)
		return refuse(why, "at the limit of %d web clients; try again later",
			      HTTP_SESSIONS_MAX);

	struct http_session *http = calloc(1, sizeof *http);

	if (!http)
		return refuse(why, "the server is out of memory");
	http->stream.close = close_session;
	connection->stream = &http->stream;
	http->connection = connection;
	http->commands = evbuffer_new();
	http->turn = evtimer_new(daemon->loop, on_turn, http);
	if (!http->commands || !http->turn)
		return refuse(why, "the server is out of memory");
	http->session = session_open(&daemon->sessions, &connection->peer, &owner_kind, http, why);
	return http->session != NULL;
}

/* Returns NULL if the answer was a refusal. */
static struct http_session *start(struct http_connection *connection)
{
	char number[sizeof "18446744073709551615"];
	struct reason why;

	if (!set_up(connection, &why)) {
		connection->connections->daemon->sessions.counts.connections_refused++;
		reply_line(connection, HTTP_SERVUNAVAIL, "%s", why.text);
		return NULL;
	}

	struct http_session *http = session_of(connection->stream);
	struct session *session = http->session;

	session->has_token = connection->has_token;
	session->has_begun = true; /* Skips the check for HTTP posing as commands. */
	snprintf(number, sizeof number, "%" PRIu64, session->number);
	reply_add_header(connection, "Lcdmux-Client", number);
	reply_start(connection);
	wake(http);
	return http;
}

void http_session_run(struct http_connection *connection)
{
	struct http_session *http = start(connection);

	if (!http)
		return;
	evbuffer_add_buffer(http->commands, evhttp_request_get_input_buffer(connection->request));
	http_connection_after(connection, COMMANDS_MS_MAX, http_connection_close);
}

void http_session_watch(struct http_connection *connection, struct span name)
{
	if (name.length && find_watcher(connection->connections, name)) {
		reply_line(connection, STATUS_CONFLICT, "session '%s' is in use", EXCERPT(name));
		return;
	}

	struct http_session *http = start(connection);

	if (!http)
		return;
	http->is_watching = true;
	span_copy(name, http->name, sizeof http->name);
	session_watch(http->session);
	http_connection_after(connection, NEVER, http_connection_close);
	bufferevent_enable(connection->socket, EV_READ); /* To learn at once that it has gone. */
}

void http_session_join(struct http_connection *connection, struct span name)
{
	struct http_session *watcher = find_watcher(connection->connections, name);
	struct evbuffer *body = evhttp_request_get_input_buffer(connection->request);

	if (!watcher) {
		reply_line(connection, HTTP_NOTFOUND, "there is no session '%s'; /watch opens one",
			   EXCERPT(name));
	} else if (evbuffer_get_length(watcher->commands) + evbuffer_get_length(body) >
		   BODY_SIZE_MAX) {
		reply_line(connection, STATUS_TOO_MANY_REQUESTS,
			   "the session is behind with its commands; read its replies");
	} else {
		/* A copy, since many small buffers would each keep their spare room. */
		evbuffer_add(watcher->commands, evbuffer_pullup(body, -1),
			     evbuffer_get_length(body));
		evbuffer_add(watcher->commands, "\n", 1);
		wake(watcher);
		reply_send(connection, HTTP_NOCONTENT, PLAIN_TEXT);
	}
}
