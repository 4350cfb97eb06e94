#include "daemon/web/http_connection.h"

#include <event2/bufferevent.h>
#include <stdlib.h>

#include "daemon/net/socket.h"
#include "daemon/support/clock.h"

enum { UNPARSED_SIZE_MAX = 2 * BODY_SIZE_MAX };

static void on_timer(evutil_socket_t descriptor, short events, void *context)
{
	struct http_connection *connection = context;

	(void)descriptor, (void)events;
	connection->on_time(connection);
}

void http_connection_after(struct http_connection *connection, int64_t delay_ms,
			   void (*then)(struct http_connection *))
{
	evtimer_del(connection->timer);
	connection->on_time = then;
	if (delay_ms == 0) {
		/* Unlike a timer of zero, this runs before any socket is next read. */
		event_active(connection->timer, EV_TIMEOUT, 0);
	} else if (delay_ms != NEVER) {
		const struct timeval delay = clock_delay(delay_ms);

		evtimer_add(connection->timer, &delay);
	}
}

static void on_input(struct evbuffer *input, const struct evbuffer_cb_info *change,
		     void *connection)
{
	(void)change;
	if (evbuffer_get_length(input) > UNPARSED_SIZE_MAX)
		http_connection_after(connection, 0, http_connection_close);
}

static void close_stream(struct http_connection *connection)
{
	if (connection->stream)
		connection->stream->close(connection->stream);
	connection->stream = NULL;
}

static void connection_free(struct http_connection *connection)
{
	close_stream(connection);
	evbuffer_remove_cb(bufferevent_get_input(connection->socket), on_input, connection);
	bufferevent_decref(connection->socket);
	if (connection->timer)
		event_free(connection->timer);
	list_remove(&connection->link);
	connection->connections->count--;
	free(connection);
}

static void on_closed(struct evhttp_connection *evhttp, void *context)
{
	struct http_connection *connection = context;

	(void)evhttp;
	/* When the peer goes in the middle of a reply, libevent leaves the request to us. */
	if (connection->request && !evhttp_request_get_connection(connection->request))
		evhttp_request_free(connection->request);
	socket_finish(bufferevent_getfd(connection->socket));
	connection_free(connection);
}

void http_connection_close(struct http_connection *connection)
{
	if (connection->evhttp) {
		evhttp_connection_free(connection->evhttp);
		return;
	}

	/* libevent's half cannot be reached yet. It frees itself when it finds the socket shut. */
	const int descriptor = bufferevent_getfd(connection->socket);

	socket_finish(descriptor);
	shutdown(descriptor, SHUT_RD);
	connection_free(connection);
}

/* Answers without reading the request, so that a refused address never reaches the parser. */
static void turn_away(struct http_connection *connection)
{
	static const char reply[] = "HTTP/1.1 403 Forbidden\r\n"
				    "Content-Type: text/plain\r\n"
				    "Connection: close\r\n\r\n"
				    "this address is not in the server's allow list\n";
	struct daemon *daemon = connection->connections->daemon;

	daemon->sessions.counts.connections_refused++;
	log_limited(&daemon->sessions.log_limit,
		    "%s: turned away from the web page: not in the allow list",
		    connection->peer.text);
	send(bufferevent_getfd(connection->socket), reply, sizeof reply - 1, MSG_NOSIGNAL);
	http_connection_close(connection);
}

/* Makes room at the limit, so that idle connections cannot keep new clients out. */
static void close_longest_idle(struct http_connections *connections)
{
	list_for_each(struct http_connection, connection, &connections->all, link) {
		if (!connection->stream) {
			http_connection_close(connection);
			return;
		}
	}
}

/* Runs once libevent has given the socket its descriptor, and before it reads from it. */
static void admit(struct http_connection *connection)
{
	struct http_connections *connections = connection->connections;
	const int descriptor = bufferevent_getfd(connection->socket);
	struct sockaddr_storage address = { 0 };
	socklen_t size = sizeof address;

	if (getpeername(descriptor, (struct sockaddr *)&address, &size) < 0) {
		http_connection_close(connection);
		return;
	}
	connection->peer = peer_of((struct sockaddr *)&address);
	if (!access_allows(&connections->daemon->sessions.access, &connection->peer)) {
		turn_away(connection);
		return;
	}
	socket_tune(descriptor);
	http_connection_after(connection, REQUEST_MS_MAX, http_connection_close);
	if (connections->count > HTTP_CONNECTIONS_MAX)
		close_longest_idle(connections);
}

struct bufferevent *http_connections_add(struct http_connections *connections)
{
	struct event_base *loop = connections->daemon->loop;
	struct http_connection *connection = calloc(1, sizeof *connection);

	if (connection)
		connection->socket = bufferevent_socket_new(loop, -1, BEV_OPT_CLOSE_ON_FREE);
	if (!connection || !connection->socket) {
		free(connection);
		return NULL;
	}
	connection->connections = connections;
	list_append(&connections->all, &connection->link);
	connections->count++;
	connection->timer = evtimer_new(loop, on_timer, connection);
	if (!connection->timer ||
	    !evbuffer_add_cb(bufferevent_get_input(connection->socket), on_input, connection)) {
		connection_free(connection);
		return NULL;
	}
	http_connection_after(connection, 0, admit);
	bufferevent_incref(connection->socket);
	return connection->socket;
}

struct http_connection *http_connections_take_request(struct http_connections *connections,
						      struct evhttp_request *request)
{
	struct evhttp_connection *evhttp = evhttp_request_get_connection(request);

	list_for_each(struct http_connection, connection, &connections->all, link) {
		if (connection->socket != evhttp_connection_get_bufferevent(evhttp))
			continue;
		connection->evhttp = evhttp;
		evhttp_connection_set_closecb(evhttp, on_closed, connection);
		list_remove(&connection->link);
		list_append(&connections->all, &connection->link);
		connection->request = request;
		return connection;
	}
	return NULL;
}

struct evhttp_request *http_connection_release_request(struct http_connection *connection)
{
	struct evhttp_request *request = connection->request;

	close_stream(connection);
	connection->request = NULL;
	connection->has_token = false;
	http_connection_after(connection, REQUEST_MS_MAX, http_connection_close);
	return request;
}

void http_connections_init(struct http_connections *connections, struct daemon *daemon)
{
	*connections = (struct http_connections){ .daemon = daemon };
	list_init(&connections->all);
}

void http_connections_close(struct http_connections *connections)
{
	list_for_each(struct http_connection, connection, &connections->all, link)
		http_connection_close(connection);
}

void http_connections_reload(struct http_connections *connections)
{
	const struct access *access = &connections->daemon->sessions.access;

	list_for_each(struct http_connection, connection, &connections->all, link) {
		const bool lacks_token =
			!connection->has_token && access_needs_token(access, &connection->peer);

		if (!access_allows(access, &connection->peer) ||
		    (connection->stream && lacks_token))
			http_connection_close(connection);
	}
}

void http_connections_revoke_token(struct http_connections *connections)
{
	list_for_each(struct http_connection, connection, &connections->all, link)
		if (connection->has_token)
			http_connection_close(connection);
}
