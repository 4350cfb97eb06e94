/*
 * One HTTP connection. libevent reads and writes it, but bounds neither how many there are, nor how
 * long one may take, nor how much it may send ahead. That is done here.
 */
#pragma once

#include <event2/http.h>

#include "daemon/daemon.h"

enum {
	VISITORS_MAX = 128,
	HEADERS_SIZE_MAX = 16 << 10,
	BODY_SIZE_MAX = 64 << 10,
	REQUEST_MS_MAX = 5000, /* To take the last reply and send the whole of the next request. */
};

struct visitors {
	struct daemon *daemon;
	struct list all; /* The one that was last heard from comes last. */
	int count;
};

struct visitor {
	struct list link;
	struct visitors *visitors;
	struct bufferevent *stream;
	struct evhttp_connection *connection; /* NULL until it has been greeted. */
	struct peer peer;
	struct event *timer;
	void (*on_time)(struct visitor *visitor);

	/* These belong to the request that is being answered, if there is one. */
	struct evhttp_request *request;
	bool has_token;
	struct conversation *conversation;
};

void visitors_init(struct visitors *visitors, struct daemon *daemon);
void visitors_close(struct visitors *visitors);

/* Closes those that the rules of access no longer let in. */
void visitors_reload(struct visitors *visitors);

/* Returns the stream for a connection that libevent has accepted, or NULL if out of memory. */
struct bufferevent *visitors_receive(struct visitors *visitors);

/* Gives the request to its visitor. Returns NULL if visitors_receive() had failed. */
struct visitor *visitors_take_request(struct visitors *visitors, struct evhttp_request *request);

/* A visitor has one timer, so this replaces its deadline. The delay may be NEVER. */
void visitor_after(struct visitor *visitor, int64_t delay_ms, void (*then)(struct visitor *));

/* Gives up the request, which the caller must finish at once, and waits for the next. */
struct evhttp_request *visitor_release_request(struct visitor *visitor);

/* Frees the visitor. Never call it from within a callback of its connection. */
void visitor_close(struct visitor *visitor);
