/* The machine's IP address. */
#pragma once

#include <net/if.h>
#include <netinet/in.h>
#include <stdbool.h>

struct ip_address {
	char interface[IF_NAMESIZE];
	char text[INET6_ADDRSTRLEN];
};

/*
 * Finds an address of the `wanted` interface. For NULL it takes the interface of the default route,
 * or else any that is connected, but not loopback. IPv4 comes before IPv6.
 */
bool ip_address_find(const char *wanted, struct ip_address *found);
