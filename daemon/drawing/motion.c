#include "daemon/drawing/motion.h"

#include <sys/param.h>

static bool is_still(const struct motion *motion, const struct canvas *canvas)
{
	return !motion->step_ms || motion->travel <= 0 || !canvas->clip.width ||
	       !canvas->clip.height;
}

/* A stride longer than the travel could come full circle, and look like no move. */
static int stride(const struct motion *motion)
{
	return MIN(motion->stride, motion->travel);
}

int motion_cycle(const struct motion *motion, int rest, const struct canvas *canvas)
{
	if (is_still(motion, canvas))
		return 0;

	const int64_t step = canvas_step(canvas, motion->start_ms, motion->step_ms);

	return MAX((int)(step * stride(motion) % (rest + motion->travel + 1)) - rest, 0);
}

static int bounce_position(const struct motion *motion, int rest, int64_t step)
{
	const int leg = rest + motion->travel;
	const int64_t moves = step * stride(motion);
	const int distance = MAX((int)(moves % leg) - rest, 0);

	return moves / leg % 2 ? motion->travel - distance : distance;
}

int motion_bounce(const struct motion *motion, int rest, const struct canvas *canvas)
{
	if (is_still(motion, canvas))
		return 0;

	int64_t step = MAX(canvas->now_ms - motion->start_ms, 0) / motion->step_ms;
	const int position = bounce_position(motion, rest, step);

	while (bounce_position(motion, rest, step) == position)
		step++;
	canvas_changes_at(canvas, motion->start_ms + step * motion->step_ms);
	return position;
}
