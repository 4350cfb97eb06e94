#include "daemon/web/web.h"

#include <errno.h>
#include <event2/listener.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/support/clock.h"
#include "daemon/web/routes.h"

enum { PAUSE_AFTER_ERROR_MS = 100 };

struct web {
	struct http_connections connections;
	struct evhttp *http;
};

static void on_pause_over(evutil_socket_t descriptor, short events, void *listener)
{
	(void)descriptor, (void)events;
	evconnlistener_enable(listener);
}

static void pause_listener(struct evconnlistener *listener, int64_t delay_ms)
{
	struct event_base *loop = evconnlistener_get_base(listener);
	const struct timeval delay = clock_delay(delay_ms);

	if (event_base_once(loop, -1, EV_TIMEOUT, on_pause_over, listener, &delay) == 0)
		evconnlistener_disable(listener);
}

/*
 * The client that could not be accepted is still waiting, and would make the loop spin. The
 * listener's argument belongs to evhttp, so nothing of ours can be reached from here.
 */
static void on_accept_error(struct evconnlistener *listener, void *argument)
{
	static struct log_limit log_limit;
	const int error = EVUTIL_SOCKET_ERROR();

	(void)argument;
	if (error == EMFILE || error == ENFILE)
		log_limited(&log_limit,
			    "the server is at its limit of open files; web clients must wait");
	else
		log_limited(&log_limit, "cannot accept a web client: %s", strerror(error));
	pause_listener(listener, PAUSE_AFTER_ERROR_MS);
}

static void pause_for_this_turn(struct evhttp_bound_socket *socket, void *context)
{
	(void)context;
	pause_listener(evhttp_bound_socket_get_listener(socket), 0);
}

/*
 * Accepts one connection in each turn of the loop. libevent would otherwise accept the whole
 * backlog before the limit on connections could close any.
 */
static struct bufferevent *on_accepted(struct event_base *loop, void *context)
{
	struct web *web = context;

	(void)loop;
	evhttp_foreach_bound_socket(web->http, pause_for_this_turn, NULL);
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

static bool accept_on(void *context, int descriptor)
{
	enum { ALREADY_LISTENING = 0 };
	struct web *web = context;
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

static void announce(const struct address *address)
{
	if (address->is_path)
		log_line("the web page is behind the socket %s", address->name);
	else if (address_is_wildcard(address))
		log_line("the web page is at http://localhost:%u/ and on every address",
			 address->port);
	else
		log_line("the web page is at http://%s/", address_format(address).text);
}

static bool start(struct web *web, struct listeners *listeners, struct reason *why)
{
	static const struct acceptor acceptor = { accept_on, announce };

	web->http = evhttp_new(web->connections.daemon->loop);
	if (!web->http)
		return refuse(why, "out of memory");
	evhttp_set_max_headers_size(web->http, HEADERS_SIZE_MAX);
	evhttp_set_max_body_size(web->http, BODY_SIZE_MAX);
	evhttp_set_bevcb(web->http, on_accepted, web);
	evhttp_set_gencb(web->http, on_request, web);
	return listeners_start(listeners, &acceptor, web, why);
}

struct web *web_open(struct daemon *daemon, struct listeners *listeners, struct reason *why)
{
	struct web *web = calloc(1, sizeof *web);

	if (!web) {
		reason_set(why, "out of memory");
		return NULL;
	}
	http_connections_init(&web->connections, daemon);
	if (daemon->config->web.listen.count && !start(web, listeners, why)) {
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
	if (web->http)
		evhttp_free(web->http);
	free(web);
}

void web_reload(struct web *web)
{
	http_connections_reload(&web->connections);
}

void web_revoke_token(struct web *web)
{
	http_connections_revoke_token(&web->connections);
}
