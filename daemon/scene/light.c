#include "daemon/scene/light.h"

#include <sys/param.h>

#include "daemon/support/clock.h"

enum { MINUTE_MS = 60 * 1000, MINUTES_A_DAY = 24 * 60 };

/* Daylight saving begins and ends on a half hour, so the local time is read again on each. */
enum { HALF_HOUR_MS = 30 * MINUTE_MS };

const char *const light_mode_names[] = { "auto", "on", "off", NULL };

void light_wake(struct light *light, int64_t time_ms)
{
	light->woken_ms = MAX(light->woken_ms, time_ms);
	light->has_been_woken = true;
	light->is_asleep = false;
}

static int minutes_until(int minute, int from)
{
	return (minute - from + MINUTES_A_DAY - 1) % MINUTES_A_DAY + 1;
}

static bool is_night(const struct config *config, const struct readings *readings)
{
	const int start = config->backlight.night.start_minute;
	const int end = config->backlight.night.end_minute;
	struct tm local;

	if (start == end || !readings_local_time(readings, HALF_HOUR_MS, &local))
		return false;

	const int now = local.tm_hour * 60 + local.tm_min;
	const int to_start = minutes_until(start, now), to_end = minutes_until(end, now);
	const int64_t into_minute_ms = (readings->now_ms + readings->clock->offset_ms) % MINUTE_MS;

	readings_change_at(readings, readings->now_ms - into_minute_ms +
					     (int64_t)MIN(to_start, to_end) * MINUTE_MS);
	return to_end < to_start;
}

/* When the light goes off, or went off, unless it is woken again. */
static int64_t sleep_time_ms(const struct light *light, const struct config *config,
			     const struct readings *readings)
{
	const int timeout_ms = config->backlight.timeout_ms;

	if (!is_night(config, readings))
		return timeout_ms ? light->woken_ms + timeout_ms : NEVER;
	if (!light->has_been_woken)
		return light->woken_ms;
	return light->woken_ms + (timeout_ms ? timeout_ms : NIGHT_WAKE_MS);
}

enum backlight light_apply(struct light *light, const struct config *config, enum backlight wanted,
			   const struct readings *readings)
{
	light->is_asleep = false;
	/* A screen that turns its backlight off is still to be read, so an OLED stays on. */
	if (wanted == BACKLIGHT_OFF && module_lacks_backlight(&config->module))
		wanted = BACKLIGHT_ON;
	if (light->mode == LIGHT_ON)
		return wanted == BACKLIGHT_OFF ? BACKLIGHT_ON : wanted;
	if (light->mode == LIGHT_OFF || wanted == BACKLIGHT_OFF)
		return BACKLIGHT_OFF;

	const int64_t sleep_ms = sleep_time_ms(light, config, readings);

	light->is_asleep = sleep_ms <= readings->now_ms;
	if (light->is_asleep)
		return BACKLIGHT_OFF;
	readings_change_at(readings, sleep_ms);
	return wanted;
}
