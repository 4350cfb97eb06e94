#include "daemon/net/bind.h"

#include <errno.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "daemon/net/port_holder.h"
#include "daemon/net/socket.h"

enum { BACKLOG = 4096 };

static int bind_and_listen(const struct sockaddr *local, socklen_t size, unsigned options)
{
	const int descriptor =
		socket(local->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);

	if (descriptor < 0)
		return -1;
	socket_set_option(descriptor, SOL_SOCKET, SO_REUSEADDR, true);
	if (local->sa_family == AF_INET6)
		socket_set_option(descriptor, IPPROTO_IPV6, IPV6_V6ONLY,
				  (options & BIND_IPV6_ONLY) != 0);
	if (options & BIND_ABSENT_ADDRESS)
		socket_set_option(descriptor, IPPROTO_IP, IP_FREEBIND,
				  true); /* IPv6 obeys it too. */
	if (bind(descriptor, local, size) == 0 && listen(descriptor, BACKLOG) == 0)
		return descriptor;

	const int error = errno;

	close(descriptor);
	errno = error;
	return -1;
}

int bind_endpoint(const struct endpoint *endpoint, unsigned options)
{
	return bind_and_listen((const struct sockaddr *)&endpoint->address, endpoint->size,
			       options);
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
int bind_path(const char *path)
{
	struct sockaddr_un local = { .sun_family = AF_UNIX };

	span_copy(span_of(path), local.sun_path, sizeof local.sun_path);
	remove_if_stale(&local);

	const mode_t mask = umask(S_IXUSR | S_IXGRP | S_IXOTH);
	const int descriptor = bind_and_listen((struct sockaddr *)&local, sizeof local, 0);

	umask(mask);
	return descriptor;
}

static const char *remedy_for_path(int error)
{
	if (error == EADDRINUSE)
		return "; another lcdmuxd has it, or it is no socket";
	if (error == ENOENT)
		return "; make its folder first";
	if (error == EROFS)
		return "; the service can make sockets only in its own folder under /run";
	return "";
}

static const char *remedy_for_holder(enum port_holder holder)
{
	if (holder == HOLDER_LCDD)
		return "; LCDd has the port: stop it (systemctl disable --now lcdproc), or choose "
		       "another";
	if (holder == HOLDER_LCDMUXD)
		return "; another lcdmuxd has the port: stop it, or choose another";
	return "; stop the program that has the port, or choose another";
}

static const char *remedy_for_port(int error, const struct endpoint *endpoint)
{
	if (error == EADDRINUSE)
		return remedy_for_holder(port_holder_identify(endpoint));
	if (error == EADDRNOTAVAIL)
		return "; this machine has no such address";
	if (error == EACCES)
		return "; choose a port above 1023";
	return "";
}

void bind_explain(const struct address *address, const struct endpoint *endpoint, int error,
		  struct reason *why)
{
	const char *remedy = endpoint ? remedy_for_port(error, endpoint) : remedy_for_path(error);

	reason_set(why, "cannot listen on %s: %s%s", address_format(address).text, strerror(error),
		   remedy);
}
