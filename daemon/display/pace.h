/* How soon one frame may follow another. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/param.h>

enum {
	/* A frame that changed nothing cost the bus nothing, so the next may follow sooner. */
	PERIOD_AFTER_NO_CHANGE_MS = 2,
	/* Composing gets about this fraction of the loop's time, however much clients have made. */
	COMPOSING_SHARE = 8,
	/* A frame may also have been slow because the process was stopped. */
	PERIOD_AFTER_SLOW_FRAME_MS_MAX = 250,
};

/* From the start of a frame that took `took_ms` to compose, to the start of the next. */
static inline int64_t pace_period_ms(int max_fps, bool used_the_bus, int64_t took_ms)
{
	const int usual_ms = used_the_bus ? howmany(1000, max_fps) : PERIOD_AFTER_NO_CHANGE_MS;
	/* The clock may tick once during the quickest of frames. */
	const int64_t after_slow_frame_ms =
		MIN((took_ms - 1) * COMPOSING_SHARE, PERIOD_AFTER_SLOW_FRAME_MS_MAX);

	return MAX(usual_ms, after_slow_frame_ms);
}
