#include "daemon/net/socket.h"

#include <limits.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
	SEND_BUFFER_SIZE = 64 << 10,
	/* A peer that has vanished is dropped after two minutes. */
	KEEPALIVE_IDLE_S = 60,
	KEEPALIVE_INTERVAL_S = 10,
	KEEPALIVE_PROBES = 6,
};

void socket_set_option(int descriptor, int level, int name, int value)
{
	setsockopt(descriptor, level, name, &value, sizeof value);
}

void socket_tune(int descriptor)
{
	socket_set_option(descriptor, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER_SIZE);
	socket_set_option(descriptor, SOL_SOCKET, SO_KEEPALIVE, true);
	/* On a Unix socket these fail, and are not needed. */
	socket_set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, true);
	socket_set_option(descriptor, IPPROTO_TCP, TCP_KEEPIDLE, KEEPALIVE_IDLE_S);
	socket_set_option(descriptor, IPPROTO_TCP, TCP_KEEPINTVL, KEEPALIVE_INTERVAL_S);
	socket_set_option(descriptor, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES);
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
