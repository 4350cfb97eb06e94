/*
 * The listening sockets for a list of configured addresses. An address that the machine does not
 * have yet, or a name that cannot be found yet, is logged and served once it appears.
 */
#pragma once

#include <event2/event.h>

#include "conf/config.h"
#include "daemon/net/lookup.h"

enum { SOCKETS_MAX = LISTENERS_MAX * ENDPOINTS_MAX };

struct listeners;

/* What a server does with its listeners. */
struct acceptor {
	/* Starts to accept on a non-blocking socket, which it borrows. False is out of memory. */
	bool (*accept_on)(void *context, int descriptor);
	/* Logs that the address is being served. */
	void (*announce)(const struct address *address);
};

/* Claims the ports. Borrows `addresses`, a part of `config`. Returns NULL with the reason. */
struct listeners *listeners_open(struct event_base *loop, const struct config *config,
				 const struct addresses *addresses, struct reason *why);

/* Hands every socket to the acceptor: those that are open, and any that is opened later. */
bool listeners_start(struct listeners *listeners, const struct acceptor *acceptor, void *context,
		     struct reason *why);

/* Warns in the log of each address at which anybody on the network may use the display. */
void listeners_warn_if_open(const struct listeners *listeners);

/* Close the server first. Also removes the files of Unix sockets. Takes NULL. */
void listeners_close(struct listeners *listeners);
