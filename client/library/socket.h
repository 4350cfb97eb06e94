/* Opens a socket to a server. */
#pragma once

#include "client/library/deadline.h"
#include "protocol/address.h"

/* Returns a connected descriptor, or -1. */
int socket_connect(const struct address *address, struct deadline deadline, struct reason *why);
