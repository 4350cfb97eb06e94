#include "client/status/ip_address.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <stdio.h>
#include <string.h>

#include "client/status/kernel.h"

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

bool ip_address_find(const char *wanted, struct ip_address *found)
{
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
