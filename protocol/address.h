/* Where a server listens: HOST:PORT, [V6]:PORT or the path of a Unix socket. */
#pragma once

#include <stdint.h>

#include "protocol/reason.h"
#include "protocol/span.h"

enum { DEFAULT_PORT = 13666, ADDRESS_NAME_SIZE = 256, ADDRESS_PATH_MAX = 107 };

struct address {
	bool is_path;
	char name[ADDRESS_NAME_SIZE]; /* The path, or the host without brackets. "*" is any. */
	uint16_t port;
};

struct address_text {
	char text[ADDRESS_NAME_SIZE + sizeof "[]:65535"];
};

/* A path has a '/' in it. A host alone gets `default_port`; a port alone is on localhost. */
bool address_parse(struct span text, uint16_t default_port, struct address *address,
		   struct reason *why);
struct address_text address_format(const struct address *address);
