/* Time, in milliseconds on a clock that never jumps. */
#pragma once

#include <stdint.h>
#include <sys/time.h>

#define NEVER INT64_MAX

int64_t clock_now_ms(void);

/* What to add to such a time for the time since 1970. It changes when the system clock is set. */
int64_t clock_wall_offset_ms(void);

/* A descriptor that becomes readable when the system clock is set, or -1. Close it after that. */
int clock_watch_steps(void);

static inline int64_t clock_earlier(int64_t a_ms, int64_t b_ms)
{
	return a_ms < b_ms ? a_ms : b_ms;
}

/* A delay as libevent takes it. One that has already passed is zero. */
struct timeval clock_delay(int64_t delay_ms);
