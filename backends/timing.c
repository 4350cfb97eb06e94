#include "backends/timing.h"

/* A sleep overshoots by the kernel's timer slack and a wake-up, which would double a short wait. */
enum { SPIN_MAX_NS = 150000 };

int64_t timing_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * MILLISECONDS(1000) + now.tv_nsec;
}

void timing_wait_until(int64_t time_ns)
{
	const struct timespec until = timing_to_timespec(time_ns);

	for (int64_t now_ns = timing_now_ns(); now_ns < time_ns; now_ns = timing_now_ns())
		if (time_ns - now_ns > SPIN_MAX_NS)
			clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}
