/*
 * One HTTP connection. libevent reads and writes it, but bounds neither how many there are, nor how
 * long one may take, nor how much it may send ahead. That is done here.
 */
#pragma once

#include <event2/http.h>

#include "daemon/daemon.h"

enum {
	HTTP_CONNECTIONS_MAX = 128,
	HEADERS_SIZE_MAX = 16 << 10,
	BODY_SIZE_MAX = 64 << 10,
	REQUEST_MS_MAX = 5000, /* To take the last reply and send the whole of the next request. */
};

struct http_connections {
	struct daemon *daemon;
	struct list all; /* The one that was last heard from comes last. */
	int count;
};

/* Embedded in whatever sends a reply piece by piece. The connection closes it with the request. */
struct http_stream {
	void (*close)(struct http_stream *stream);
};

struct http_connection {
	struct list link;
	struct http_connections *connections;
	struct bufferevent *socket;	  /* We hold a reference, and libevent holds another. */
	struct evhttp_connection *evhttp; /* NULL until the first request reveals it. */
	struct peer peer;
	struct event *timer;
	void (*on_time)(struct http_connection *connection);

	/* These belong to the request that is being answered, if there is one. */
	struct evhttp_request *request;
	bool has_token;
	struct http_stream *stream; /* NULL unless the reply is sent piece by piece. */
};

void http_connections_init(struct http_connections *connections, struct daemon *daemon);
void http_connections_close(struct http_connections *connections);

/* Closes those that the rules of access no longer let in. */
void http_connections_reload(struct http_connections *connections);

/* Closes those whose request in progress came with a token. */
void http_connections_revoke_token(struct http_connections *connections);

/* Returns the socket for a connection that libevent has accepted, or NULL if out of memory. */
struct bufferevent *http_connections_add(struct http_connections *connections);

/* Gives the request to its connection. Returns NULL if that has been given up. */
struct http_connection *http_connections_take_request(struct http_connections *connections,
						      struct evhttp_request *request);

/* A connection has one timer, so this replaces its deadline. The delay may be NEVER. */
void http_connection_after(struct http_connection *connection, int64_t delay_ms,
			   void (*then)(struct http_connection *));

/* Gives up the request, which the caller must finish at once, and waits for the next. */
struct evhttp_request *http_connection_release_request(struct http_connection *connection);

/* Frees it. Never call this from a callback that libevent makes for the same connection. */
void http_connection_close(struct http_connection *connection);
