#include "daemon/lcdproc/ticks.h"

#include <string.h>
#include <sys/param.h>

struct motion ticks_motion(int speed, int travel, int64_t start_ms)
{
	return (struct motion){
		.start_ms = start_ms,
		.step_ms = speed ? MAX(speed, 1) * TICK_MS : 0,
		.stride = MAX(-speed, 1),
		.travel = travel,
	};
}

bool ticks_blink(const char *pattern, int64_t start_ms, const struct canvas *canvas)
{
	const int64_t length = (int64_t)strlen(pattern);
	int64_t tick = MAX(canvas->now_ms - start_ms, 0) / TICK_MS;
	const char sign = pattern[tick % length];

	while (pattern[tick % length] == sign)
		tick++;
	canvas_changes_at(canvas, start_ms + tick * TICK_MS);
	return sign == '#';
}
