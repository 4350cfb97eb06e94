/* Answers to an HTTP request. Each has the headers that keep a browser from misusing it. */
#pragma once

#include "daemon/web/http_connection.h"

#define PLAIN_TEXT "text/plain; charset=utf-8"

/* Those that libevent has no name for. */
enum {
	STATUS_UNAUTHORIZED = 401,
	STATUS_FORBIDDEN = 403,
	STATUS_CONFLICT = 409,
	STATUS_TOO_MANY_REQUESTS = 429,
};

void reply_add_header(struct http_connection *connection, const char *name, const char *value);

/* Fill it, then call reply_send(). */
struct evbuffer *reply_body(struct http_connection *connection);
void reply_send(struct http_connection *connection, int status, const char *type);

/* A whole reply of one line. */
__attribute__((format(printf, 3, 4))) void reply_line(struct http_connection *connection,
						      int status, const char *format, ...);

/* Starts a reply whose text follows in chunks. */
void reply_start(struct http_connection *connection);
