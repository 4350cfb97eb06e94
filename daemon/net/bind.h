/* Makes one listening socket, or says why not in words that name the remedy. */
#pragma once

#include "daemon/net/lookup.h"

enum bind_option {
	BIND_IPV6_ONLY = 1 << 0,
	BIND_ABSENT_ADDRESS = 1 << 1, /* The kernel delivers as soon as the machine has it. */
};

/* Each returns a non-blocking socket, or -1 with errno set. */
int bind_endpoint(const struct endpoint *endpoint, unsigned options);
int bind_path(const char *path);

/* `endpoint` is the one that failed with `error`, or NULL for a path. */
void bind_explain(const struct address *address, const struct endpoint *endpoint, int error,
		  struct reason *why);
