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

static inline bool has_passed(struct deadline deadline)
{
	return !deadline_left_ms(deadline);
}
