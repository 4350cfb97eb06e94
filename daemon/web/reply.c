#include "daemon/web/reply.h"

#include <stdarg.h>

void reply_add_header(struct http_connection *connection, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(connection->request), name, value);
}

static void add_usual_headers(struct http_connection *connection, const char *type)
{
	reply_add_header(connection, "Content-Type", type);
	reply_add_header(connection, "Content-Security-Policy",
			 "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
			 "connect-src 'self'; base-uri 'none'; form-action 'none'; "
			 "frame-ancestors 'none'; require-trusted-types-for 'script'");
	reply_add_header(connection, "Cross-Origin-Resource-Policy", "same-origin");
	reply_add_header(connection, "X-Content-Type-Options", "nosniff");
	reply_add_header(connection, "Cache-Control", "no-store");
}

struct evbuffer *reply_body(struct http_connection *connection)
{
	return evhttp_request_get_output_buffer(connection->request);
}

void reply_send(struct http_connection *connection, int status, const char *type)
{
	/* libevent 2.1 would send the body. */
	if (evhttp_request_get_command(connection->request) == EVHTTP_REQ_HEAD)
		evbuffer_drain(reply_body(connection), SIZE_MAX);
	add_usual_headers(connection, type);
	evhttp_send_reply(http_connection_release_request(connection), status, NULL, NULL);
}

void reply_line(struct http_connection *connection, int status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	evbuffer_add_vprintf(reply_body(connection), format, arguments);
	evbuffer_add(reply_body(connection), "\n", 1);
	va_end(arguments);
	reply_send(connection, status, PLAIN_TEXT);
}

void reply_start(struct http_connection *connection)
{
	struct evkeyvalq *asked = evhttp_request_get_input_headers(connection->request);
	const char *persistence = evhttp_find_header(asked, "Connection");

	/* HTTP/1.0 has no chunks, and to keep it alive libevent would announce an empty body. */
	if (persistence && !span_equals_ignoring_case(span_of(persistence), "close"))
		evhttp_remove_header(asked, "Connection");
	add_usual_headers(connection, PLAIN_TEXT);
	reply_add_header(connection, "X-Accel-Buffering", "no"); /* For a proxy in between. */
	evhttp_send_reply_start(connection->request, HTTP_OK, NULL);
}
