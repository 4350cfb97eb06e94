/* A moment on the monotonic clock at which waiting ends. */
#pragma once

#include <errno.h>
#include <poll.h>
#include <stdbool.h>
#include <stdint.h>
#include <time.h>

struct deadline {
	int64_t at_ms;
};

static inline int64_t monotonic_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

static inline struct deadline deadline_in(int delay_ms)
{
	return (struct deadline){ monotonic_ms() + delay_ms };
}

/* Zero once it has passed. */
static inline int deadline_left_ms(struct deadline deadline)
{
	const int64_t left_ms = deadline.at_ms - monotonic_ms();

	return left_ms > 0 ? (int)left_ms : 0;
}

/* Returns whether any of them became ready in time. Signals do not end the wait. */
static inline bool deadline_poll(struct deadline deadline, struct pollfd *waits, nfds_t count)
{
	int ready;

	do
		ready = poll(waits, count, deadline_left_ms(deadline));
	while (ready < 0 && errno == EINTR);
	return ready > 0;
}
