/* What the bridge sleeps for between two turns of its loop. Each part adds its own needs. */
#pragma once

#include "client/library/deadline.h"

enum { WAIT_DESCRIPTORS_MAX = 4 }; /* Signals, the broker, and two connections to the daemon. */

struct wait {
	struct deadline until;
	nfds_t count;
	struct pollfd descriptors[WAIT_DESCRIPTORS_MAX];
};

static inline void wait_until(struct wait *wait, struct deadline deadline)
{
	if (deadline.at_ms < wait->until.at_ms)
		wait->until = deadline;
}

static inline void wait_for(struct wait *wait, struct pollfd descriptor)
{
	wait->descriptors[wait->count++] = descriptor;
}

enum { WAIT_NOT_POLLED = -1 };

/* What the poll has found for the descriptor, so that no system call need ask again. */
static inline int wait_result(const struct wait *wait, int descriptor)
{
	for (nfds_t i = 0; i < wait->count; i++)
		if (wait->descriptors[i].fd == descriptor)
			return wait->descriptors[i].revents;
	return WAIT_NOT_POLLED;
}

static inline bool has_passed(struct deadline deadline)
{
	return !deadline_left_ms(deadline);
}
