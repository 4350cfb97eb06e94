#include "daemon/web/conversation.h"

#include <event2/bufferevent.h>
#include <inttypes.h>
#include <stdlib.h>

#include "daemon/sessions/session.h"
#include "daemon/support/clock.h"
#include "daemon/web/reply.h"

struct conversation {
	struct visitor *visitor;
	struct session *session;
	struct evbuffer *commands; /* Not yet fed to the session. */
	struct event *turn;
	bool is_watching;
	bool is_sending; /* Until the socket has taken a chunk, the next waits in the session. */
	char name[NAME_SIZE];
};

void conversation_close(struct conversation *conversation)
{
	if (!conversation)
		return;
	if (conversation->session)
		session_close(conversation->session);
	if (conversation->commands)
		evbuffer_free(conversation->commands);
	if (conversation->turn)
		event_free(conversation->turn);
	free(conversation);
}

static void wake(void *owner)
{
	const struct conversation *conversation = owner;

	evtimer_add(conversation->turn, &(struct timeval){ 0 });
}

static void on_sent(struct evhttp_connection *connection, void *context)
{
	struct conversation *conversation = context;

	(void)connection;
	conversation->is_sending = false;
	wake(conversation);
}

static bool can_feed(const struct conversation *conversation)
{
	return session_wants_input(conversation->session) &&
	       (evbuffer_get_length(conversation->commands) || !conversation->is_watching);
}

static void feed(struct conversation *conversation)
{
	char bytes[SESSION_FEED_MAX];
	const int length = evbuffer_remove(conversation->commands, bytes, sizeof bytes);

	if (length > 0)
		session_feed(conversation->session, (struct span){ bytes, (size_t)length });
	else
		session_end_input(conversation->session);
}

static void on_turn(evutil_socket_t descriptor, short events, void *context)
{
	struct conversation *conversation = context;
	struct visitor *visitor = conversation->visitor;
	struct session *session = conversation->session;

	(void)descriptor, (void)events;
	if (can_feed(conversation))
		feed(conversation);
	session_run(session);
	if (!conversation->is_sending && evbuffer_get_length(session->output)) {
		conversation->is_sending = true;
		evhttp_send_reply_chunk_with_cb(visitor->request, session->output, on_sent,
						conversation);
	}
	if (session->state == SESSION_OVER && !conversation->is_sending)
		evhttp_send_reply_end(visitor_release_request(visitor));
	else if (session_can_run(session) || can_feed(conversation))
		wake(conversation);
}

static int count_conversations(const struct visitors *visitors)
{
	int count = 0;

	list_for_each(struct visitor, visitor, &visitors->all, link)
		count += visitor->conversation != NULL;
	return count;
}

static struct conversation *find_watcher(const struct visitors *visitors, struct span name)
{
	list_for_each(struct visitor, visitor, &visitors->all, link)
		if (visitor->conversation && span_equals(name, visitor->conversation->name))
			return visitor->conversation;
	return NULL;
}

/* The visitor owns whatever has been made, also after a failure. */
static bool set_up(struct visitor *visitor, struct reason *why)
{
	static const struct session_owner owner_kind = { .wake = wake };
	struct daemon *daemon = visitor->visitors->daemon;

	if (count_conversations(visitor->visitors) == CONVERSATIONS_MAX)
		return refuse(why, "at the limit of %d web clients; try again later",
			      CONVERSATIONS_MAX);

	struct conversation *conversation = visitor->conversation = calloc(1, sizeof *conversation);

	if (!conversation)
		return refuse(why, "the server is out of memory");
	conversation->visitor = visitor;
	conversation->commands = evbuffer_new();
	conversation->turn = evtimer_new(daemon->loop, on_turn, conversation);
	if (!conversation->commands || !conversation->turn)
		return refuse(why, "the server is out of memory");
	conversation->session =
		session_open(&daemon->sessions, &visitor->peer, &owner_kind, conversation, why);
	return conversation->session != NULL;
}

/* Returns NULL if the answer was a refusal. */
static struct conversation *start(struct visitor *visitor)
{
	char number[sizeof "18446744073709551615"];
	struct reason why;

	if (!set_up(visitor, &why)) {
		visitor->visitors->daemon->sessions.counts.connections_refused++;
		reply_line(visitor, HTTP_SERVUNAVAIL, "%s", why.text);
		return NULL;
	}

	struct session *session = visitor->conversation->session;

	session->has_token = visitor->has_token;
	session->has_begun = true; /* It is known to come from a browser, and has been let in. */
	snprintf(number, sizeof number, "%" PRIu64, session->number);
	reply_add_header(visitor, "Lcdmux-Client", number);
	reply_start(visitor);
	wake(visitor->conversation);
	return visitor->conversation;
}

void conversation_run(struct visitor *visitor)
{
	struct conversation *conversation = start(visitor);

	if (!conversation)
		return;
	evbuffer_add_buffer(conversation->commands,
			    evhttp_request_get_input_buffer(visitor->request));
	visitor_after(visitor, COMMANDS_MS_MAX, visitor_close);
}

void conversation_watch(struct visitor *visitor, struct span name)
{
	if (name.length && find_watcher(visitor->visitors, name)) {
		reply_line(visitor, STATUS_CONFLICT, "session '%s' is in use", EXCERPT(name));
		return;
	}

	struct conversation *conversation = start(visitor);

	if (!conversation)
		return;
	conversation->is_watching = true;
	span_copy(name, conversation->name, sizeof conversation->name);
	session_watch(conversation->session);
	visitor_after(visitor, NEVER, visitor_close);
	bufferevent_enable(visitor->stream, EV_READ); /* To learn at once that it has gone. */
}

void conversation_join(struct visitor *visitor, struct span name)
{
	struct conversation *watcher = find_watcher(visitor->visitors, name);
	struct evbuffer *body = evhttp_request_get_input_buffer(visitor->request);

	if (!watcher) {
		reply_line(visitor, HTTP_NOTFOUND, "there is no session '%s'; /watch opens one",
			   EXCERPT(name));
	} else if (evbuffer_get_length(watcher->commands) + evbuffer_get_length(body) >
		   BODY_SIZE_MAX) {
		reply_line(visitor, STATUS_TOO_MANY_REQUESTS,
			   "the session is behind with its commands; read its replies");
	} else {
		/* A copy, since many small buffers would each keep their spare room. */
		evbuffer_add(watcher->commands, evbuffer_pullup(body, -1),
			     evbuffer_get_length(body));
		evbuffer_add(watcher->commands, "\n", 1);
		wake(watcher);
		reply_send(visitor, HTTP_NOCONTENT, PLAIN_TEXT);
	}
}
