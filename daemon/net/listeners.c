#include "daemon/net/listeners.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "daemon/net/bind.h"
#include "daemon/sessions/access.h"
#include "daemon/support/log.h"

/* One configured address. */
struct listener {
	struct listeners *listeners;
	const struct address *address;
	int socket_count;
	int sockets[ENDPOINTS_MAX];
	bool is_exposed;      /* Other machines may be able to reach it. */
	struct event *lookup; /* Waits for the name to be found. NULL if it has been. */
};

struct listeners {
	struct event_base *loop;
	const struct config *config;
	const struct addresses *addresses;
	const struct acceptor *acceptor;
	void *context;
	struct listener items[LISTENERS_MAX];
};

static bool open_path(struct listener *listener, struct reason *why)
{
	const int descriptor = bind_path(listener->address->name);

	if (descriptor < 0) {
		bind_explain(listener->address, NULL, errno, why);
		return false;
	}
	listener->sockets[listener->socket_count++] = descriptor;
	return true;
}

/* [::] also takes IPv4, unless that would collide with another socket of ours. */
static bool must_leave_ipv4_alone(const struct listener *listener)
{
	const struct addresses *addresses = listener->listeners->addresses;
	const struct address *address = listener->address;

	for (int i = 0; i < addresses->count; i++)
		if (&addresses->items[i] != address && addresses->items[i].port == address->port)
			return true;
	return address_is_wildcard(address);
}

/* Returns 0 or an errno. */
static int open_endpoint(struct listener *listener, const struct endpoint *endpoint)
{
	const unsigned options = must_leave_ipv4_alone(listener) ? BIND_IPV6_ONLY : 0;
	const struct peer self = peer_of((const struct sockaddr *)&endpoint->address);
	int descriptor = bind_endpoint(endpoint, options);

	if (descriptor < 0 && errno == EADDRNOTAVAIL && !address_is_localhost(listener->address)) {
		descriptor = bind_endpoint(endpoint, options | BIND_ABSENT_ADDRESS);
		if (descriptor >= 0)
			log_line("warning: this machine does not have the address of %s yet; it "
				 "will be served when it appears",
				 self.text);
	}
	if (descriptor < 0)
		return errno;
	listener->sockets[listener->socket_count++] = descriptor;
	listener->is_exposed |= !peer_is_loopback(&self);
	return 0;
}

/* One family is enough, as the machine may lack IPv6. */
static bool open_endpoints(struct listener *listener, const struct endpoints *endpoints,
			   struct reason *why)
{
	for (int i = 0; i < endpoints->count; i++) {
		const int error = open_endpoint(listener, &endpoints->items[i]);
		const bool lacks_family = error == EAFNOSUPPORT || error == EADDRNOTAVAIL;
		const bool has_others = listener->socket_count || i + 1 < endpoints->count;

		if (error && !(lacks_family && has_others)) {
			bind_explain(listener->address, &endpoints->items[i], error, why);
			return false;
		}
	}
	return true;
}

static void warn_if_open(const struct listener *listener)
{
	const struct config *config = listener->listeners->config;

	if (listener->is_exposed && !config->server.allow.count && !config->server.token_file[0])
		log_line("warning: anyone who can reach %s may use the display; set allow or "
			 "token_file",
			 address_format(listener->address).text);
}

static bool start(const struct listener *listener, struct reason *why)
{
	const struct listeners *listeners = listener->listeners;

	for (int i = 0; i < listener->socket_count; i++)
		if (!listeners->acceptor->accept_on(listeners->context, listener->sockets[i]))
			return refuse(why, "out of memory");
	if (listener->socket_count)
		listeners->acceptor->announce(listener->address);
	warn_if_open(listener);
	return true;
}

static void end_lookup(struct listener *listener)
{
	const int descriptor = event_get_fd(listener->lookup);

	event_free(listener->lookup);
	listener->lookup = NULL;
	close(descriptor);
}

static void on_name_found(evutil_socket_t descriptor, short events, void *context)
{
	struct listener *listener = context;
	struct endpoints endpoints;
	struct reason why;
	const bool has_arrived =
		recv(descriptor, &endpoints, sizeof endpoints, 0) == (ssize_t)sizeof endpoints;

	(void)events;
	end_lookup(listener);
	if (has_arrived && !open_endpoints(listener, &endpoints, &why))
		log_line("%s", why.text);
	if (!start(listener, &why))
		log_line("%s", why.text);
}

static bool open_host(struct listener *listener, struct reason *why)
{
	const struct address_text name = address_format(listener->address);
	struct endpoints endpoints;
	struct reason cause;

	if (lookup_now(listener->address, &endpoints, &cause))
		return open_endpoints(listener, &endpoints, why);

	const int descriptor = lookup_keep_trying(listener->address);

	if (descriptor < 0)
		return refuse(why, "cannot listen on %s: %s", name.text, cause.text);
	log_line("warning: cannot listen on %s yet: %s; it will be served when the name is found",
		 name.text, cause.text);
	listener->lookup =
		event_new(listener->listeners->loop, descriptor, EV_READ, on_name_found, listener);
	if (!listener->lookup)
		close(descriptor);
	return (listener->lookup && event_add(listener->lookup, NULL) == 0) ||
	       refuse(why, "out of memory");
}

struct listeners *listeners_open(struct event_base *loop, const struct config *config,
				 const struct addresses *addresses, struct reason *why)
{
	struct listeners *listeners = malloc(sizeof *listeners);

	if (!listeners) {
		reason_set(why, "out of memory");
		return NULL;
	}
	*listeners = (struct listeners){ .loop = loop, .config = config, .addresses = addresses };
	for (int i = 0; i < addresses->count; i++) {
		struct listener *listener = &listeners->items[i];

		listener->listeners = listeners;
		listener->address = &addresses->items[i];
		if (!(listener->address->is_path ? open_path : open_host)(listener, why)) {
			listeners_close(listeners);
			return NULL;
		}
	}
	return listeners;
}

bool listeners_start(struct listeners *listeners, const struct acceptor *acceptor, void *context,
		     struct reason *why)
{
	listeners->acceptor = acceptor;
	listeners->context = context;
	for (int i = 0; i < listeners->addresses->count; i++)
		if (!start(&listeners->items[i], why))
			return false;
	return true;
}

void listeners_warn_if_open(const struct listeners *listeners)
{
	for (int i = 0; i < listeners->addresses->count; i++)
		warn_if_open(&listeners->items[i]);
}

void listeners_close(struct listeners *listeners)
{
	if (!listeners)
		return;
	for (int i = 0; i < listeners->addresses->count; i++) {
		struct listener *listener = &listeners->items[i];

		if (listener->lookup)
			end_lookup(listener);
		if (listener->socket_count && listener->address->is_path)
			unlink(listener->address->name);
		while (listener->socket_count)
			close(listener->sockets[--listener->socket_count]);
	}
	free(listeners);
}
