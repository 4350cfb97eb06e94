/* The monotonic clock, and waits as short as a bus needs. */
#pragma once

#include <stdint.h>
#include <time.h>

#define MICROSECONDS(count) ((int64_t)(count)*1000)
#define MILLISECONDS(count) ((int64_t)(count)*1000000)

int64_t timing_now_ns(void);

/* Never returns early. */
void timing_wait_until(int64_t time_ns);

static inline struct timespec timing_to_timespec(int64_t time_ns)
{
	return (struct timespec){ .tv_sec = (time_t)(time_ns / MILLISECONDS(1000)),
				  .tv_nsec = (long)(time_ns % MILLISECONDS(1000)) };
}

static inline int64_t timing_later(int64_t a_ns, int64_t b_ns)
{
	return a_ns > b_ns ? a_ns : b_ns;
}

static inline int64_t timing_earlier(int64_t a_ns, int64_t b_ns)
{
	return a_ns < b_ns ? a_ns : b_ns;
}
