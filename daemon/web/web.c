#include "daemon/web/web.h"

#include <event2/listener.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/net/sockets.h"
#include "daemon/support/clock.h"
#include "daemon/web/routes.h"

enum { PAUSE_AFTER_ERROR_MS = 100 };

struct web {
	struct visitors visitors;
	struct evhttp *http;
	struct sockets sockets;
	struct event *knocks[SOCKETS_MAX]; /* Each fires once, and again after the next accept. */
};

static void resume_accepting(struct evhttp_bound_socket *socket, void *context)
{
	(void)context;
	evconnlistener_enable(evhttp_bound_socket_get_listener(socket));
}

static void stop_accepting(struct evhttp_bound_socket *socket, void *context)
{
	(void)context;
	evconnlistener_disable(evhttp_bound_socket_get_listener(socket));
}

static void on_pause_over(evutil_socket_t descriptor, short events, void *http)
{
	(void)descriptor, (void)events;
	evhttp_foreach_bound_socket(http, resume_accepting, NULL);
}

static void pause_accepting(struct event_base *loop, struct evhttp *http, int64_t delay_ms)
{
	const struct timeval delay = clock_delay(delay_ms);

	if (event_base_once(loop, -1, EV_TIMEOUT, on_pause_over, http, &delay) == 0)
		evhttp_foreach_bound_socket(http, stop_accepting, NULL);
}

/* The client that could not be accepted is still waiting, and would make the loop spin. */
static void on_accept_error(struct evconnlistener *listener, void *http)
{
	pause_accepting(evconnlistener_get_base(listener), http, PAUSE_AFTER_ERROR_MS);
}

/* libevent tells of an error in accepting without our context, so the cause is looked for here. */
static void on_knock(evutil_socket_t listener, short events, void *context)
{
	struct daemon *daemon = context;
	const int probe = fcntl(listener, F_DUPFD_CLOEXEC, 0);

	(void)events;
	if (probe >= 0)
		close(probe);
	else
		log_limited(&daemon->sessions.log_limit,
			    "the server is at its limit of open files; web clients must wait");
}

static void await_knocks(struct web *web)
{
	for (int i = 0; i < web->sockets.count; i++)
		event_add(web->knocks[i], NULL);
}

/* libevent would accept a whole backlog before any of it could be turned away. */
static struct bufferevent *on_accepted(struct event_base *loop, void *context)
{
	struct web *web = context;

	pause_accepting(loop, web->http, 0);
	await_knocks(web);
	return visitors_receive(&web->visitors);
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct web *web = context;
	struct visitor *visitor = visitors_take_request(&web->visitors, request);

	if (visitor)
		routes_serve(visitor);
	else
		evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL);
}

static bool accept_on(struct web *web, int descriptor)
{
	enum { ALREADY_LISTENING = 0 };
	struct evconnlistener *listener =
		evconnlistener_new(web->visitors.daemon->loop, NULL, NULL, LEV_OPT_CLOSE_ON_EXEC,
				   ALREADY_LISTENING, descriptor);

	if (!listener)
		return false;
	evconnlistener_set_error_cb(listener, on_accept_error);
	if (evhttp_bind_listener(web->http, listener))
		return true;
	evconnlistener_free(listener);
	return false;
}

static bool start(struct web *web, struct reason *why)
{
	struct daemon *daemon = web->visitors.daemon;

	if (!sockets_open(&web->sockets, &daemon->config->web.listen, why))
		return false;
	web->http = evhttp_new(daemon->loop);
	if (!web->http)
		return refuse(why, "out of memory");
	evhttp_set_max_headers_size(web->http, HEADERS_SIZE_MAX);
	evhttp_set_max_body_size(web->http, BODY_SIZE_MAX);
	evhttp_set_bevcb(web->http, on_accepted, web);
	evhttp_set_gencb(web->http, on_request, web);
	for (int i = 0; i < web->sockets.count; i++) {
		const int descriptor = web->sockets.items[i].descriptor;

		web->knocks[i] = event_new(daemon->loop, descriptor, EV_READ, on_knock, daemon);
		if (!web->knocks[i] || !accept_on(web, descriptor))
			return refuse(why, "out of memory");
	}
	await_knocks(web);
	sockets_warn_if_open(&web->sockets, daemon->config);
	return true;
}

struct web *web_open(struct daemon *daemon, struct reason *why)
{
	struct web *web = calloc(1, sizeof *web);

	if (!web) {
		reason_set(why, "out of memory");
		return NULL;
	}
	visitors_init(&web->visitors, daemon);
	if (daemon->config->web.listen.count && !start(web, why)) {
		web_close(web);
		return NULL;
	}
	return web;
}

void web_close(struct web *web)
{
	if (!web)
		return;
	visitors_close(&web->visitors);
	for (int i = 0; i < web->sockets.count; i++)
		if (web->knocks[i])
			event_free(web->knocks[i]);
	if (web->http)
		evhttp_free(web->http);
	sockets_close(&web->sockets);
	free(web);
}

void web_announce(const struct web *web)
{
	const struct addresses *addresses = &web->visitors.daemon->config->web.listen;

	for (int i = 0; i < addresses->count; i++) {
		const struct address *address = &addresses->items[i];

		if (address->is_path)
			log_line("the web page is behind the socket %s", address->name);
		else if (span_equals(span_of(address->name), "*"))
			log_line("the web page is at http://localhost:%u/ and on every address",
				 address->port);
		else
			log_line("the web page is at http://%s/", address_format(address).text);
	}
}

void web_reload(struct web *web)
{
	visitors_reload(&web->visitors);
	sockets_warn_if_open(&web->sockets, web->visitors.daemon->config);
}
