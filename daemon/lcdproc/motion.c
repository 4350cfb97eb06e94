#include "daemon/lcdproc/motion.h"

#include <string.h>
#include <sys/param.h>

static bool is_still(const struct motion *motion, const struct canvas *canvas)
{
	return !motion->speed || motion->travel <= 0 || !canvas->clip.width || !canvas->clip.height;
}

static int64_t beat_ms(const struct motion *motion)
{
	return (int64_t)MAX(motion->speed, 1) * TICK_MS;
}

/* Steps for each beat. More than the travel could come full circle, and look like no move. */
static int stride(const struct motion *motion)
{
	return motion->speed < 0 ? MIN(-motion->speed, motion->travel) : 1;
}

int motion_cycle(const struct motion *motion, const struct canvas *canvas)
{
	if (is_still(motion, canvas))
		return 0;

	const int64_t beat = canvas_step(canvas, motion->start_ms, beat_ms(motion));

	return (int)(beat * stride(motion) % (motion->travel + 1));
}

static int bounce_position(const struct motion *motion, int rest, int64_t beat)
{
	const int leg = rest + motion->travel;
	const int64_t step = beat * stride(motion);
	const int distance = MAX((int)(step % leg) - rest, 0);

	return step / leg % 2 ? motion->travel - distance : distance;
}

int motion_bounce(const struct motion *motion, int rest, const struct canvas *canvas)
{
	if (is_still(motion, canvas))
		return 0;

	int64_t beat = MAX(canvas->now_ms - motion->start_ms, 0) / beat_ms(motion);
	const int position = bounce_position(motion, rest, beat);

	while (bounce_position(motion, rest, beat) == position)
		beat++;
	canvas_changes_at(canvas, motion->start_ms + beat * beat_ms(motion));
	return position;
}

bool motion_blink(const char *pattern, int64_t start_ms, const struct canvas *canvas)
{
	const int64_t length = (int64_t)strlen(pattern);
	int64_t tick = MAX(canvas->now_ms - start_ms, 0) / TICK_MS;
	const char sign = pattern[tick % length];

	while (pattern[tick % length] == sign)
		tick++;
	canvas_changes_at(canvas, start_ms + tick * TICK_MS);
	return sign == '#';
}
