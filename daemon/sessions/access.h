/* Who may connect, and who knows the token. The socket and the web page both ask here. */
#pragma once

#include <sys/socket.h>

#include "conf/config.h"

enum { WRONG_TOKEN_DELAY_MS = 500, TOKEN_QUEUE_MS_MAX = 10000, DELAY_BUCKETS = 127 };

struct peer {
	bool is_network;     /* Otherwise it came through a Unix socket. */
	uint8_t address[16]; /* IPv4 as mapped IPv6. */
	char text[sizeof "[ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255]:65535"];
};

struct peer peer_of(const struct sockaddr *address);
bool peer_is_loopback(const struct peer *peer);

struct access {
	const struct config *config;
	char token[TOKEN_LENGTH_MAX + 1]; /* Padded with zeros. Empty if none is needed. */
	/* When a token may next be answered, by a hash of the address. Collisions share a delay. */
	int64_t delayed_until_ms[DELAY_BUCKETS];
};

/* Returns whether it is a new one, so that whoever gave an earlier token must lose access. */
bool access_set_token(struct access *access, const char *token);

bool access_allows(const struct access *access, const struct peer *peer);
bool access_needs_token(const struct access *access, const struct peer *peer);

/* How long this peer's earlier wrong tokens still hold it up. */
int64_t access_delay_ms(const struct access *access, const struct peer *peer, int64_t now_ms);

/*
 * Compares in constant time. A wrong token lengthens the peer's delay, and the peer must not learn
 * the result, right or wrong, before that delay is over.
 */
bool access_try_token(struct access *access, const struct peer *peer, struct span token,
		      int64_t now_ms);
