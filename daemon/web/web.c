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
	struct http_connections connections;
	struct evhttp *http;
	struct sockets sockets;
	struct event
		*accept_probes[SOCKETS_MAX]; /* Each fires once, and again after the next accept. */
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
static void on_accept_probe(evutil_socket_t listener, short events, void *context)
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

static void arm_accept_probes(struct web *web)
{
	for (int i = 0; i < web->sockets.count; i++)
		event_add(web->accept_probes[i], NULL);
}

/*
 * Accepts one connection in each turn of the loop. libevent would otherwise accept the whole
 * backlog before the limit on connections could close any.
 */
static struct bufferevent *on_accepted(struct event_base *loop, void *context)
{
	struct web *web = context;

	pause_accepting(loop, web->http, 0);
	arm_accept_probes(web);
	return http_connections_add(&web->connections);
}

static void on_request(struct evhttp_request *request, void *context)
{
	struct web *web = context;
	struct http_connection *connection =
		http_connections_take_request(&web->connections, request);

	if (connection)
		routes_serve(connection);
	else
		evhttp_send_error(request, HTTP_SERVUNAVAIL, NULL);
}

static bool accept_on(struct web *web, int descriptor)
{
	enum { ALREADY_LISTENING = 0 };
	struct evconnlistener *listener =
		evconnlistener_new(web->connections.daemon->loop, NULL, NULL, LEV_OPT_CLOSE_ON_EXEC,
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
	struct daemon *daemon = web->connections.daemon;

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

		web->accept_probes[i] =
			event_new(daemon->loop, descriptor, EV_READ, on_accept_probe, daemon);
		if (!web->accept_probes[i] || !accept_on(web, descriptor))
			return refuse(why, "out of memory");
	}
	arm_accept_probes(web);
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
	http_connections_init(&web->connections, daemon);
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
	http_connections_close(&web->connections);
	for (int i = 0; i < web->sockets.count; i++)
		if (web->accept_probes[i])
			event_free(web->accept_probes[i]);
	if (web->http)
		evhttp_free(web->http);
	sockets_close(&web->sockets);
	free(web);
}

void web_announce(const struct web *web)
{
	const struct addresses *addresses = &web->connections.daemon->config->web.listen;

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
	http_connections_reload(&web->connections);
	sockets_warn_if_open(&web->sockets, web->connections.daemon->config);
}
