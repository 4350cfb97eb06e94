#include "daemon/net/sockets.h"

#include <errno.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/sessions/access.h"
#include "daemon/support/log.h"

enum {
	BACKLOG = 4096,
	SEND_BUFFER_SIZE = 64 << 10,
	/* A peer that has vanished is dropped after two minutes. */
	KEEPALIVE_IDLE_S = 60,
	KEEPALIVE_INTERVAL_S = 10,
	KEEPALIVE_PROBES = 6,
};

static void set_option(int descriptor, int level, int name, int value)
{
	setsockopt(descriptor, level, name, &value, sizeof value);
}

void socket_tune(int descriptor)
{
	set_option(descriptor, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER_SIZE);
	set_option(descriptor, SOL_SOCKET, SO_KEEPALIVE, true);
	/* On a Unix socket these fail, and are not needed. */
	set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, true);
	set_option(descriptor, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
	set_option(descriptor, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
	set_option(descriptor, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
}

/* Closing on unread input would reset the connection. MSG_TRUNC has TCP discard it uncopied. */
void socket_finish(int descriptor)
{
	shutdown(descriptor, SHUT_WR);
	recv(descriptor, NULL, INT_MAX, MSG_TRUNC);
}

void socket_close(int descriptor)
{
	socket_finish(descriptor);
	close(descriptor);
}

/* Returns 0 or an errno. */
static int add_socket(struct sockets *sockets, const struct address *address,
		      const struct sockaddr *local, socklen_t size, bool is_ipv6_only)
{
	if (sockets->count == SOCKETS_MAX)
		return EMFILE;

	const int descriptor =
		socket(local->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (descriptor < 0)
		return errno;
	set_option(descriptor, SOL_SOCKET, SO_REUSEADDR, true);
	if (local->sa_family == AF_INET6)
		set_option(descriptor, IPPROTO_IPV6, IPV6_V6ONLY, is_ipv6_only);
	if (bind(descriptor, local, size) < 0 || listen(descriptor, BACKLOG) < 0) {
		const int error = errno;

		close(descriptor);
		return error;
	}

	const struct peer self = peer_of(local);

	sockets->items[sockets->count++] =
		(struct listening){ descriptor, address, !peer_is_loopback(&self) };
	return 0;
}

static const char *remedy_for(int error, const struct address *address)
{
	if (error == EADDRINUSE)
		return address->is_path
			       ? "; another lcdmuxd has it, or it is no socket"
			       : "; stop the other lcdmuxd or LCDd, or choose another port";
	if (error == EADDRNOTAVAIL)
		return "; this machine has no such address";
	if (error == ENOENT)
		return "; make its folder first";
	if (error == EACCES && !address->is_path)
		return "; choose a port above 1023";
	return "";
}

static bool check_bound(int error, const struct address *address, struct reason *why)
{
	return !error || refuse(why, "cannot listen on %s: %s%s", address_format(address).text,
				strerror(error), remedy_for(error, address));
}

/* A daemon that was killed leaves its socket behind. One that still runs must keep it. */
static void remove_if_stale(const struct sockaddr_un *local)
{
	struct stat status;

	if (lstat(local->sun_path, &status) < 0 || !S_ISSOCK(status.st_mode))
		return;

	const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (probe < 0)
		return;
	if (connect(probe, (const struct sockaddr *)local, sizeof *local) < 0 &&
	    errno == ECONNREFUSED)
		unlink(local->sun_path);
	close(probe);
}

/* As on loopback, any local user may connect. The socket's folder can narrow that. */
static bool open_path(struct sockets *sockets, const struct address *address, struct reason *why)
{
	struct sockaddr_un local = { .sun_family = AF_UNIX };

	span_copy(span_of(address->name), local.sun_path, sizeof local.sun_path);
	remove_if_stale(&local);

	const mode_t mask = umask(S_IXUSR | S_IXGRP | S_IXOTH);
	const int error =
		add_socket(sockets, address, (struct sockaddr *)&local, sizeof local, false);

	umask(mask);
	return check_bound(error, address, why);
}

/* [::] also takes IPv4, unless that would collide with another socket of ours. */
static bool shares_its_port(const struct addresses *addresses, const struct address *address)
{
	for (int i = 0; i < addresses->count; i++)
		if (&addresses->items[i] != address && addresses->items[i].port == address->port)
			return true;
	return false;
}

static bool open_host(struct sockets *sockets, const struct address *address, bool is_ipv6_only,
		      struct reason *why)
{
	const bool is_any = span_equals(span_of(address->name), "*");
	/* With no name, getaddrinfo() gives both families without asking a name service. */
	const bool needs_no_name =
		is_any || span_equals_ignoring_case(span_of(address->name), "localhost");
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM,
					.ai_flags = AI_NUMERICSERV | (is_any ? AI_PASSIVE : 0) };
	const int count_before = sockets->count;
	char port[sizeof "65535"];
	struct addrinfo *found;
	int error = 0;

	snprintf(port, sizeof port, "%u", address->port);

	const int status = getaddrinfo(needs_no_name ? NULL : address->name, port, &hints, &found);

	if (status)
		return refuse(why, "cannot listen on %s: %s", address_format(address).text,
			      gai_strerror(status));
	for (const struct addrinfo *each = found; each; each = each->ai_next) {
		error = add_socket(sockets, address, each->ai_addr, each->ai_addrlen,
				   is_ipv6_only || is_any);
		if (error && error != EAFNOSUPPORT && error != EADDRNOTAVAIL)
			break;
		if (sockets->count > count_before)
			error = 0; /* One family is enough: the machine may lack IPv6. */
	}
	freeaddrinfo(found);
	return check_bound(error, address, why);
}

bool sockets_open(struct sockets *sockets, const struct addresses *addresses, struct reason *why)
{
	sockets->count = 0;
	for (int i = 0; i < addresses->count; i++) {
		const struct address *address = &addresses->items[i];

		if (address->is_path ? !open_path(sockets, address, why)
				     : !open_host(sockets, address,
						  shares_its_port(addresses, address), why))
			return false;
	}
	return true;
}

void sockets_close(struct sockets *sockets)
{
	while (sockets->count) {
		const struct listening *item = &sockets->items[--sockets->count];

		close(item->descriptor);
		if (item->address->is_path)
			unlink(item->address->name);
	}
}

void sockets_warn_if_open(const struct sockets *sockets, const struct config *config)
{
	const struct address *warned = NULL;

	if (config->server.allow.count || config->server.token_file[0])
		return;
	for (const struct listening *item = sockets->items; item < sockets->items + sockets->count;
	     item++) {
		if (!item->is_exposed || item->address == warned)
			continue;
		warned = item->address;
		log_line("warning: anyone who can reach %s may use the display; set allow or "
			 "token_file",
			 address_format(warned).text);
	}
}
