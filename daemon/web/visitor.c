#include "daemon/web/visitor.h"

#include <event2/bufferevent.h>
#include <stdlib.h>

#include "daemon/net/sockets.h"
#include "daemon/support/clock.h"
#include "daemon/web/conversation.h"

enum { UNPARSED_SIZE_MAX = 2 * BODY_SIZE_MAX };

static void on_timer(evutil_socket_t descriptor, short events, void *context)
{
	struct visitor *visitor = context;

	(void)descriptor, (void)events;
	visitor->on_time(visitor);
}

void visitor_after(struct visitor *visitor, int64_t delay_ms, void (*then)(struct visitor *))
{
	evtimer_del(visitor->timer);
	visitor->on_time = then;
	if (delay_ms == 0) {
		event_active(visitor->timer, EV_TIMEOUT, 0); /* Before any socket is next read. */
	} else if (delay_ms != NEVER) {
		const struct timeval delay = clock_delay(delay_ms);

		evtimer_add(visitor->timer, &delay);
	}
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change, void *visitor)
{
	(void)change;
	if (evbuffer_get_length(input) > UNPARSED_SIZE_MAX)
		visitor_after(visitor, 0, visitor_close);
}

static void visitor_free(struct visitor *visitor)
{
	conversation_close(visitor->conversation);
	evbuffer_remove_cb(bufferevent_get_input(visitor->stream), on_input, visitor);
	bufferevent_decref(visitor->stream);
	if (visitor->timer)
		event_free(visitor->timer);
	list_remove(&visitor->link);
	visitor->visitors->count--;
	free(visitor);
}

static void on_closed(struct evhttp_connection *connection, void *context)
{
	struct visitor *visitor = context;

	(void)connection;
	/* When the peer goes in the middle of a reply, libevent leaves the request to us. */
	if (visitor->request && !evhttp_request_get_connection(visitor->request))
		evhttp_request_free(visitor->request);
	socket_finish(bufferevent_getfd(visitor->stream));
	visitor_free(visitor);
}

void visitor_close(struct visitor *visitor)
{
	if (visitor->connection)
		evhttp_connection_free(visitor->connection);
	else
		visitor_free(visitor);
}

/* Nothing that it has sent is read. */
static void turn_away(struct visitor *visitor)
{
	static const char reply[] = "HTTP/1.1 403 Forbidden\r\n"
				    "Content-Type: text/plain\r\n"
				    "Connection: close\r\n\r\n"
				    "this address is not in the server's allow list\n";
	struct daemon *daemon = visitor->visitors->daemon;

	daemon->sessions.counts.connections_refused++;
	log_limited(&daemon->sessions.log_limit,
		    "%s: turned away from the web page: not in the allow list", visitor->peer.text);
	send(bufferevent_getfd(visitor->stream), reply, sizeof reply - 1, MSG_NOSIGNAL);
	visitor_close(visitor);
}

/* Those who only hold a connection open must not keep out those who use one. */
static void displace_one(struct visitors *visitors)
{
	list_for_each(struct visitor, visitor, &visitors->all, link) {
		if (visitor->connection && !visitor->conversation) {
			visitor_close(visitor);
			return;
		}
	}
}

/* libevent 2.1 does not announce a new connection, but makes it the argument of its stream. */
static void greet(struct visitor *visitor)
{
	struct visitors *visitors = visitor->visitors;
	const int descriptor = bufferevent_getfd(visitor->stream);
	struct sockaddr_storage address = { 0 };
	socklen_t size = sizeof address;
	void *connection = NULL;

	bufferevent_getcb(visitor->stream, NULL, NULL, NULL, &connection);
	visitor->connection = connection;
	if (connection)
		evhttp_connection_set_closecb(connection, on_closed, visitor);
	if (!connection || getpeername(descriptor, (struct sockaddr *)&address, &size) < 0) {
		visitor_close(visitor);
		return;
	}
	visitor->peer = peer_of((struct sockaddr *)&address);
	if (!access_allows(&visitors->daemon->sessions.access, &visitor->peer)) {
		turn_away(visitor);
		return;
	}
	socket_tune(descriptor);
	visitor_after(visitor, REQUEST_MS_MAX, visitor_close);
	if (visitors->count > VISITORS_MAX)
		displace_one(visitors);
}

struct bufferevent *visitors_receive(struct visitors *visitors)
{
	struct event_base *loop = visitors->daemon->loop;
	struct visitor *visitor = calloc(1, sizeof *visitor);

	if (visitor)
		visitor->stream = bufferevent_socket_new(loop, -1, BEV_OPT_CLOSE_ON_FREE);
	if (!visitor || !visitor->stream) {
		free(visitor);
		return NULL;
	}
	visitor->visitors = visitors;
	list_append(&visitors->all, &visitor->link);
	visitors->count++;
	visitor->timer = evtimer_new(loop, on_timer, visitor);
	if (!visitor->timer ||
	    !evbuffer_add_cb(bufferevent_get_input(visitor->stream), on_input, visitor)) {
		visitor_free(visitor);
		return NULL;
	}
	visitor_after(visitor, 0, greet);
	bufferevent_incref(visitor->stream); /* The connection's share. */
	return visitor->stream;
}

struct visitor *visitors_take_request(struct visitors *visitors, struct evhttp_request *request)
{
	list_for_each(struct visitor, visitor, &visitors->all, link) {
		if (visitor->connection != evhttp_request_get_connection(request))
			continue;
		list_remove(&visitor->link);
		list_append(&visitors->all, &visitor->link);
		visitor->request = request;
		return visitor;
	}
	return NULL;
}

struct evhttp_request *visitor_release_request(struct visitor *visitor)
{
	struct evhttp_request *request = visitor->request;

	conversation_close(visitor->conversation);
	visitor->conversation = NULL;
	visitor->request = NULL;
	visitor->has_token = false;
	visitor_after(visitor, REQUEST_MS_MAX, visitor_close);
	return request;
}

void visitors_init(struct visitors *visitors, struct daemon *daemon)
{
	*visitors = (struct visitors){ .daemon = daemon };
	list_init(&visitors->all);
}

void visitors_close(struct visitors *visitors)
{
	list_for_each(struct visitor, visitor, &visitors->all, link)
		visitor_close(visitor);
}

void visitors_reload(struct visitors *visitors)
{
	const struct access *access = &visitors->daemon->sessions.access;

	list_for_each(struct visitor, visitor, &visitors->all, link) {
		const bool lacks_token =
			!visitor->has_token && access_needs_token(access, &visitor->peer);

		if (!access_allows(access, &visitor->peer) ||
		    (visitor->conversation && lacks_token))
			visitor_close(visitor);
	}
}
