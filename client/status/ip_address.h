/* The machine's IP address. */
#pragma once

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>

struct ip_address {
	const char *wanted;
	int changes; /* A socket on which the kernel tells of changes to the network, or -1. */
	bool is_found;
	char interface[IF_NAMESIZE];
	char text[INET6_ADDRSTRLEN];
};

/*
 * Follows the address of the `wanted` interface. For NULL it takes the interface of the default
 * route, or else any that is connected, but not loopback. IPv4 comes before IPv6.
 */
void ip_address_init(struct ip_address *address, const char *wanted);
void ip_address_free(struct ip_address *address);

/* Returns whether there is an address now. */
bool ip_address_update(struct ip_address *address);
