#include "daemon/sessions/access.h"

#include <arpa/inet.h>
#include <stdio.h>
#include <string.h>

enum { MAPPED_PREFIX_SIZE = 12, IPV6_SUBNET_SIZE = 8 };

static const uint8_t mapped_prefix[MAPPED_PREFIX_SIZE] = { [10] = 0xFF, 0xFF };

static bool is_ipv4(const struct peer *peer)
{
	return memcmp(peer->address, mapped_prefix, sizeof mapped_prefix) == 0;
}

struct peer peer_of(const struct sockaddr *address)
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;
	struct peer peer = { .is_network = true };
	char host[INET6_ADDRSTRLEN];
	unsigned port;

	if (address->sa_family == AF_INET) {
		memcpy(peer.address, mapped_prefix, sizeof mapped_prefix);
		memcpy(peer.address + MAPPED_PREFIX_SIZE, &v4->sin_addr, sizeof v4->sin_addr);
		port = ntohs(v4->sin_port);
	} else if (address->sa_family == AF_INET6) {
		memcpy(peer.address, &v6->sin6_addr, sizeof v6->sin6_addr);
		port = ntohs(v6->sin6_port);
	} else {
		return (struct peer){ .text = "unix" };
	}
	if (is_ipv4(&peer))
		inet_ntop(AF_INET, peer.address + MAPPED_PREFIX_SIZE, host, sizeof host);
	else
		inet_ntop(AF_INET6, peer.address, host, sizeof host);
	snprintf(peer.text, sizeof peer.text, is_ipv4(&peer) ? "%s:%u" : "[%s]:%u", host, port);
	return peer;
}

bool peer_is_loopback(const struct peer *peer)
{
	if (is_ipv4(peer))
		return peer->address[MAPPED_PREFIX_SIZE] == IN_LOOPBACKNET;
	return !peer->is_network || !memcmp(peer->address, &in6addr_loopback, sizeof peer->address);
}

static bool network_holds(const struct network *network, const struct peer *peer)
{
	const size_t bytes = (size_t)network->prefix_bits / 8;
	const int bits = network->prefix_bits % 8;

	return memcmp(network->address, peer->address, bytes) == 0 &&
	       (!bits || (network->address[bytes] ^ peer->address[bytes]) >> (8 - bits) == 0);
}

static bool networks_hold(const struct networks *networks, const struct peer *peer)
{
	for (int i = 0; peer->is_network && i < networks->count; i++)
		if (network_holds(&networks->items[i], peer))
			return true;
	return false;
}

bool access_set_token(struct access *access, const char *token)
{
	const bool is_new = token[0] && strcmp(token, access->token) != 0;

	memset(access->token, 0, sizeof access->token);
	span_copy(span_of(token), access->token, sizeof access->token);
	return is_new;
}

bool access_allows(const struct access *access, const struct peer *peer)
{
	const struct networks *allow = &access->config->server.allow;

	return !peer->is_network || !allow->count || networks_hold(allow, peer);
}

bool access_needs_token(const struct access *access, const struct peer *peer)
{
	return access->token[0] && !networks_hold(&access->config->server.token_exempt, peer);
}

/* One IPv6 host can take any address of its subnet, so the subnet counts as one peer. */
static size_t bucket_of(const struct peer *peer)
{
	const size_t size = is_ipv4(peer) ? sizeof peer->address : IPV6_SUBNET_SIZE;
	size_t bucket = 0;

	for (size_t i = 0; i < size; i++)
		bucket = (bucket << 8 | peer->address[i]) % DELAY_BUCKETS;
	return bucket;
}

int64_t access_delay_ms(const struct access *access, const struct peer *peer, int64_t now_ms)
{
	const int64_t until_ms = access->delayed_until_ms[bucket_of(peer)];

	return until_ms > now_ms ? until_ms - now_ms : 0;
}

/* The time this takes depends on the guess's length alone. */
static bool is_the_token(const struct access *access, struct span guess)
{
	char padded[sizeof access->token] = "";
	volatile unsigned difference = !span_copy(guess, padded, sizeof padded);

	for (size_t i = 0; i < sizeof padded; i++)
		difference |= (uint8_t)(padded[i] ^ access->token[i]);
	return !difference && strlen(padded) == guess.length;
}

bool access_try_token(struct access *access, const struct peer *peer, struct span token,
		      int64_t now_ms)
{
	if (is_the_token(access, token))
		return true;
	access->delayed_until_ms[bucket_of(peer)] =
		now_ms + access_delay_ms(access, peer, now_ms) + WRONG_TOKEN_DELAY_MS;
	return false;
}
