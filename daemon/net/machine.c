#include "daemon/net/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ROUTES_READ_MAX = 32, MESSAGES_PER_TURN = 256 };

/* How well an address serves someone who wants to reach the machine. */
enum rank {
	RANK_USELESS,
	RANK_SELF_ASSIGNED, /* 169.254.0.0/16, which a machine takes when DHCP fails. */
	RANK_IPV6,
	RANK_IPV4,
	RANK_IPV4_ON_DEFAULT_ROUTE, /* Rather than that of a tunnel or a container's bridge. */
};

struct machine_watch {
	void (*on_change)(void *context);
	void *context;
	struct event *network, *name; /* Each is NULL if the system does not offer it. */
};

/* The table is sorted by destination and then by metric, so the route in use is near its top. */
static void find_default_interface(char name[IF_NAMESIZE])
{
	FILE *table = fopen("/proc/net/route", "re");
	char line[256], interface[IF_NAMESIZE], mask[sizeof "00000000"];

	name[0] = '\0';
	if (!table)
		return;
	for (int i = 0; i < ROUTES_READ_MAX && !name[0] && fgets(line, sizeof line, table); i++)
		if (sscanf(line, "%15s %*s %*s %*s %*s %*s %*s %8s", interface, mask) == 2 &&
		    strcmp(mask, "00000000") == 0)
			memcpy(name, interface, sizeof interface);
	fclose(table);
}

static const void *bytes_of(const struct sockaddr *address)
{
	const struct sockaddr_in *v4 = (const void *)address;
	const struct sockaddr_in6 *v6 = (const void *)address;

	return address->sa_family == AF_INET ? (const void *)&v4->sin_addr : &v6->sin6_addr;
}

static enum rank rank_of(const struct ifaddrs *entry, const char *default_interface)
{
	const struct sockaddr *address = entry->ifa_addr;

	if (!address || entry->ifa_flags & IFF_LOOPBACK || !(entry->ifa_flags & IFF_RUNNING))
		return RANK_USELESS;
	if (address->sa_family == AF_INET6)
		return IN6_IS_ADDR_LINKLOCAL((const struct in6_addr *)bytes_of(address))
			       ? RANK_USELESS
			       : RANK_IPV6;
	if (address->sa_family != AF_INET)
		return RANK_USELESS;

	const uint8_t *bytes = bytes_of(address);

	if (bytes[0] == 169 && bytes[1] == 254)
		return RANK_SELF_ASSIGNED;
	return strcmp(entry->ifa_name, default_interface) ? RANK_IPV4 : RANK_IPV4_ON_DEFAULT_ROUTE;
}

struct machine machine_describe(void)
{
	struct machine machine = { 0 };
	char default_interface[IF_NAMESIZE];
	enum rank best = RANK_USELESS;
	struct ifaddrs *entries;

	gethostname(machine.name, sizeof machine.name - 1);
	if (getifaddrs(&entries) < 0)
		return machine;
	find_default_interface(default_interface);
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		const enum rank rank = rank_of(entry, default_interface);

		if (rank <= best)
			continue;
		best = rank;
		inet_ntop(entry->ifa_addr->sa_family, bytes_of(entry->ifa_addr), machine.address,
			  sizeof machine.address);
	}
	freeifaddrs(entries);
	return machine;
}

static int subscribe_to_network_changes(void)
{
	const struct sockaddr_nl groups = {
		.nl_family = AF_NETLINK,
		.nl_groups =
			RTMGRP_LINK | RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR | RTMGRP_IPV4_ROUTE,
	};
	const int descriptor =
		socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);

	if (descriptor < 0 || bind(descriptor, (const void *)&groups, sizeof groups) == 0)
		return descriptor;
	close(descriptor);
	return -1;
}

/* The messages are discarded unread. Looking afresh is right even when some have been lost. */
static void on_network_change(evutil_socket_t descriptor, short events, void *context)
{
	const struct machine_watch *watch = context;

	(void)events;
	for (int i = 0; i < MESSAGES_PER_TURN; i++)
		if (recv(descriptor, NULL, 0, 0) < 0 && errno != ENOBUFS)
			break;
	watch->on_change(watch->context);
}

static void on_name_change(evutil_socket_t descriptor, short events, void *context)
{
	const struct machine_watch *watch = context;

	(void)descriptor, (void)events;
	watch->on_change(watch->context);
}

/* The event owns the descriptor. */
static void free_event(struct event *event)
{
	if (!event)
		return;

	const int descriptor = event_get_fd(event);

	event_free(event);
	close(descriptor);
}

static struct event *add_event(struct event_base *loop, int descriptor, short events,
			       event_callback_fn callback, struct machine_watch *watch)
{
	if (descriptor < 0)
		return NULL;

	struct event *event = event_new(loop, descriptor, events, callback, watch);

	if (event)
		event_add(event, NULL);
	else
		close(descriptor);
	return event;
}

struct machine_watch *machine_watch_open(struct event_base *loop, void (*on_change)(void *context),
					 void *context)
{
	struct machine_watch *watch = malloc(sizeof *watch);

	if (!watch)
		return NULL;
	*watch = (struct machine_watch){ .on_change = on_change, .context = context };
	watch->network = add_event(loop, subscribe_to_network_changes(), EV_READ | EV_PERSIST,
				   on_network_change, watch);
	/* This file is always readable, so only an edge tells of a new name. */
	if (event_base_get_features(loop) & EV_FEATURE_ET)
		watch->name =
			add_event(loop, open("/proc/sys/kernel/hostname", O_RDONLY | O_CLOEXEC),
				  EV_READ | EV_PERSIST | EV_ET, on_name_change, watch);
	return watch;
}

void machine_watch_close(struct machine_watch *watch)
{
	if (!watch)
		return;
	free_event(watch->network);
	free_event(watch->name);
	free(watch);
}
