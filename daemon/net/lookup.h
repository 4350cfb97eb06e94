/* Finds the socket addresses that a configured HOST:PORT stands for, now or in the background. */
#pragma once

#include <sys/socket.h>

#include "protocol/address.h"

enum { ENDPOINTS_MAX = 8 }; /* Of one name. Any more are left out. */

struct endpoints {
	int count;
	struct endpoint {
		struct sockaddr_storage address;
		socklen_t size;
	} items[ENDPOINTS_MAX];
};

bool address_is_wildcard(const struct address *address);
bool address_is_localhost(const struct address *address);

/* Blocks while a name service answers. */
bool lookup_now(const struct address *address, struct endpoints *found, struct reason *why);

/*
 * Has a thread try until the name is found. Returns a socket on which one `struct endpoints` then
 * arrives, or -1. Closing the socket ends the thread.
 */
int lookup_keep_trying(const struct address *address);
