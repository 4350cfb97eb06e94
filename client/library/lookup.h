/* Finds a host's addresses within a time limit, which getaddrinfo() alone does not have. */
#pragma once

#include <netdb.h>

#include "client/library/deadline.h"
#include "protocol/address.h"

/* Returns a list for freeaddrinfo(), or NULL. */
struct addrinfo *lookup_host(const struct address *address, struct deadline deadline,
			     struct reason *why);
