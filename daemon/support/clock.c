#include "daemon/support/clock.h"

#include <sys/timerfd.h>
#include <time.h>
#include <unistd.h>

int64_t clock_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

int64_t clock_wall_offset_ms(void)
{
	struct timespec wall, now;

	clock_gettime(CLOCK_REALTIME, &wall);
	clock_gettime(CLOCK_MONOTONIC, &now);
	/* Rounded down, so that a timer for the next minute never ends just before it. */
	return ((int64_t)wall.tv_sec - now.tv_sec - 1) * 1000 +
	       (1000000000 + wall.tv_nsec - now.tv_nsec) / 1000000;
}

int clock_watch_steps(void)
{
	/* The timer is only there to be cancelled, so it is set for as late as time_t reaches. */
	const struct itimerspec never = {
		.it_value.tv_sec =
			(time_t)(sizeof(time_t) > sizeof(int32_t) ? UINT32_MAX : INT32_MAX)
	};
	const int timer = timerfd_create(CLOCK_REALTIME, TFD_NONBLOCK | TFD_CLOEXEC);

	if (timer < 0 ||
	    timerfd_settime(timer, TFD_TIMER_ABSTIME | TFD_TIMER_CANCEL_ON_SET, &never, NULL) == 0)
		return timer;
	close(timer);
	return -1;
}

struct timeval clock_delay(int64_t delay_ms)
{
	if (delay_ms < 0)
		delay_ms = 0;
	return (struct timeval){ (time_t)(delay_ms / 1000), (suseconds_t)(delay_ms % 1000 * 1000) };
}
