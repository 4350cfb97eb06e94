#include "daemon/web/reply.h"

#include <stdarg.h>

void reply_add_header(struct visitor *visitor, const char *name, const char *value)
{
	evhttp_add_header(evhttp_request_get_output_headers(visitor->request), name, value);
}

static void add_usual_headers(struct visitor *visitor, const char *type)
{
	reply_add_header(visitor, "Content-Type", type);
	reply_add_header(visitor, "Content-Security-Policy",
			 "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
			 "connect-src 'self'; base-uri 'none'; form-action 'none'; "
			 "frame-ancestors 'none'; require-trusted-types-for 'script'");
	reply_add_header(visitor, "Cross-Origin-Resource-Policy", "same-origin");
	reply_add_header(visitor, "X-Content-Type-Options", "nosniff");
	reply_add_header(visitor, "Cache-Control", "no-store");
}

struct evbuffer *reply_body(struct visitor *visitor)
{
	return evhttp_request_get_output_buffer(visitor->request);
}

void reply_send(struct visitor *visitor, int status, const char *type)
{
	/* libevent 2.1 would send the body. */
	if (evhttp_request_get_command(visitor->request) == EVHTTP_REQ_HEAD)
		evbuffer_drain(reply_body(visitor), SIZE_MAX);
	add_usual_headers(visitor, type);
	evhttp_send_reply(visitor_release_request(visitor), status, NULL, NULL);
}

void reply_line(struct visitor *visitor, int status, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	evbuffer_add_vprintf(reply_body(visitor), format, arguments);
	evbuffer_add(reply_body(visitor), "\n", 1);
	va_end(arguments);
	reply_send(visitor, status, PLAIN_TEXT);
}

void reply_start(struct visitor *visitor)
{
	struct evkeyvalq *asked = evhttp_request_get_input_headers(visitor->request);
	const char *connection = evhttp_find_header(asked, "Connection");

	/* HTTP/1.0 has no chunks, and to keep it alive libevent would announce an empty body. */
	if (connection && !span_equals_ignoring_case(span_of(connection), "close"))
		evhttp_remove_header(asked, "Connection");
	add_usual_headers(visitor, PLAIN_TEXT);
	reply_add_header(visitor, "X-Accel-Buffering", "no"); /* For a proxy in between. */
	evhttp_send_reply_start(visitor->request, HTTP_OK, NULL);
}
