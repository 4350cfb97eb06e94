/* The name under which a machine sets its values, and what follows from it. */
#pragma once

#include "client/status/settings.h"
#include "protocol/words.h"

struct prefix {
	char base[PREFIX_LENGTH_MAX + 1];
	bool is_host_name;
	int number; /* From 1. A machine whose name is taken goes on to NAME-2, and so on. */

	char text[PREFIX_LENGTH_MAX + 1];
	char title[PREFIX_LENGTH_MAX + 1]; /* For the screens: a host name without its domain. */
};

/* `given` is the argument of --prefix, or NULL for the host name. */
void prefix_init(struct prefix *prefix, const char *given, const char *host_name);

/*
 * Two machines of one name would overwrite each other's values, and hide each other's death. This
 * moves on to a free number if `values`, the server's answer to that command, has another address
 * under the prefix. `sent_address` is the last that this machine has sent, or "" on a first visit.
 * Returns true if the prefix has changed.
 */
bool prefix_avoid_clash(struct prefix *prefix, struct span values, const char *address,
			const char *sent_address);

/* Screens count from 1. */
void prefix_screen_name(const struct prefix *prefix, int screen, char name[NAME_SIZE]);
