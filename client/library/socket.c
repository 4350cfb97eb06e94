#include "client/library/socket.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

#include "client/library/lookup.h"

/* A server that loses power cannot close its connections. Keep-alive notices in 25 seconds. */
enum { KEEPALIVE_IDLE_S = 10, KEEPALIVE_INTERVAL_S = 5, KEEPALIVE_PROBES = 3 };

static void set_option(int descriptor, int level, int name, int value)
{
	setsockopt(descriptor, level, name, &value, sizeof value);
}

/* Returns an errno value. Unlike poll(), SO_SNDTIMEO also covers a Unix socket's full backlog. */
static int connect_by(int descriptor, const void *peer, socklen_t size, struct deadline deadline)
{
	for (int left_ms; (left_ms = deadline_left_ms(deadline));) {
		const struct timeval limit = { left_ms / 1000, left_ms % 1000 * 1000 };

		if (setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) < 0)
			return errno;
		if (!connect(descriptor, (const struct sockaddr *)peer, size) || errno == EISCONN)
			return 0;
		if (errno != EINTR && errno != EINPROGRESS && errno != EALREADY && errno != EAGAIN)
			return errno;
	}
	return ETIMEDOUT;
}

static int connect_peer(int family, const void *peer, socklen_t size, struct deadline deadline,
			struct reason *why)
{
	const int descriptor = socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	const int error = descriptor < 0 ? errno : connect_by(descriptor, peer, size, deadline);

	if (!error)
		return descriptor;
	reason_set(why, "%s%s", strerror(error),
		   error == ECONNREFUSED || error == ENOENT ? "; is lcdmuxd running there?" : "");
	if (descriptor >= 0)
		close(descriptor);
	return -1;
}

static void tune_tcp(int descriptor)
{
	set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, 1);
	set_option(descriptor, SOL_SOCKET, SO_KEEPALIVE, 1);
	set_option(descriptor, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
	set_option(descriptor, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
	set_option(descriptor, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
}

static int connect_host(const struct address *address, struct deadline deadline, struct reason *why)
{
	struct addrinfo *peers = lookup_host(address, deadline, why);
	int descriptor = -1;

	if (!peers)
		return -1;
	for (const struct addrinfo *peer = peers; peer && descriptor < 0; peer = peer->ai_next) {
		/* An address that does not answer must leave time to try the next. */
		const int share_ms = deadline_left_ms(deadline) / (peer->ai_next ? 2 : 1);

		descriptor = connect_peer(peer->ai_family, peer->ai_addr, peer->ai_addrlen,
					  deadline_in(share_ms), why);
	}
	freeaddrinfo(peers);
	if (descriptor >= 0)
		tune_tcp(descriptor);
	return descriptor;
}

int socket_connect(const struct address *address, struct deadline deadline, struct reason *why)
{
	struct sockaddr_un peer = { .sun_family = AF_UNIX };

	if (!address->is_path)
		return connect_host(address, deadline, why);
	span_copy(span_of(address->name), peer.sun_path, sizeof peer.sun_path);
	return connect_peer(AF_UNIX, &peer, sizeof peer, deadline, why);
}
