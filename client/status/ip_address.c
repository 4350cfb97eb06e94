#include "client/status/ip_address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "client/status/kernel.h"

enum { MESSAGES_PER_UPDATE = 256 };

/* NULL unless it is an IP address that other machines could use. */
static const void *bytes_of(const struct sockaddr *address)
{
	if (address && address->sa_family == AF_INET)
		return &((const struct sockaddr_in *)address)->sin_addr;
	if (!address || address->sa_family != AF_INET6)
		return NULL;

	const struct in6_addr *bytes = &((const struct sockaddr_in6 *)address)->sin6_addr;

	return IN6_IS_ADDR_LINKLOCAL(bytes) ? NULL : bytes;
}

/* Higher is better, and 0 is of no use. An interface keeps its address when its cable is pulled. */
static int rank_of(const struct ifaddrs *entry, const char *wanted, const char *preferred)
{
	if (!bytes_of(entry->ifa_addr) || !(entry->ifa_flags & IFF_RUNNING))
		return 0;
	if (wanted ? strcmp(entry->ifa_name, wanted) != 0 : (entry->ifa_flags & IFF_LOOPBACK) != 0)
		return 0;
	return 1 + (entry->ifa_addr->sa_family == AF_INET) +
	       2 * !strcmp(entry->ifa_name, preferred);
}

static bool find(struct ip_address *found)
{
	const char *wanted = found->wanted;
	char preferred[IF_NAMESIZE] = "";
	struct ifaddrs *entries;
	int best_rank = 0;

	if (getifaddrs(&entries) < 0)
		return false;
	if (!wanted)
		kernel_default_interface("", preferred);
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		const int rank = rank_of(entry, wanted, preferred);

		if (rank <= best_rank)
			continue;
		best_rank = rank;
		snprintf(found->interface, sizeof found->interface, "%s", entry->ifa_name);
		inet_ntop(entry->ifa_addr->sa_family, bytes_of(entry->ifa_addr), found->text,
			  sizeof found->text);
	}
	freeifaddrs(entries);
	return best_rank;
}

void ip_address_init(struct ip_address *address, const char *wanted)
{
	const struct sockaddr_nl subjects = { .nl_family = AF_NETLINK,
					      .nl_groups = RTMGRP_LINK | RTMGRP_IPV4_ROUTE |
							   RTMGRP_IPV4_IFADDR |
							   RTMGRP_IPV6_IFADDR };

	*address = (struct ip_address){ .wanted = wanted };
	address->changes = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
	if (address->changes >= 0 &&
	    bind(address->changes, (const void *)&subjects, sizeof subjects) < 0)
		ip_address_free(address);
}

void ip_address_free(struct ip_address *address)
{
	if (address->changes >= 0)
		close(address->changes);
	address->changes = -1;
}

/* Any error but an empty queue counts as a change: messages were lost, or there is no socket. */
static bool may_have_changed(const struct ip_address *address)
{
	int count = 0;

	while (count < MESSAGES_PER_UPDATE && recv(address->changes, NULL, 0, MSG_DONTWAIT) >= 0)
		count++;
	return count || errno != EAGAIN;
}

/* Listing the interfaces would be the dearest part of a round, above all with many containers. */
bool ip_address_update(struct ip_address *address)
{
	if (may_have_changed(address) || !address->is_found)
		address->is_found = find(address);
	return address->is_found;
}
