/* Listening sockets for a list of configured addresses. */
#pragma once

#include "conf/config.h"

enum { SOCKETS_MAX = 4 * LISTENERS_MAX }; /* A name may stand for several addresses. */

struct sockets {
	int count;
	struct listening {
		int descriptor; /* Non-blocking. */
		const struct address *address;
		bool is_exposed; /* Other machines may be able to reach it. */
	} items[SOCKETS_MAX];
};

/* Borrows the addresses. Close the sockets after a failure too. */
bool sockets_open(struct sockets *sockets, const struct addresses *addresses, struct reason *why);

/* Also removes the files of Unix sockets. */
void sockets_close(struct sockets *sockets);

/* Warns in the log of each socket that anybody on the network may use. */
void sockets_warn_if_open(const struct sockets *sockets, const struct config *config);

/* Sets an accepted socket up for short replies, and to notice a peer that has vanished. */
void socket_tune(int descriptor);

/* Closes an accepted socket so that its last replies still arrive, though some input is unread. */
void socket_close(int descriptor);

/* As socket_close(), for a descriptor that somebody else is about to close. */
void socket_finish(int descriptor);
