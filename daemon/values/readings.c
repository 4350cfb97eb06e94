#include "daemon/values/readings.h"

#include "daemon/support/clock.h"

void readings_change_at(const struct readings *readings, int64_t time_ms)
{
	if (readings->next_change_ms)
		*readings->next_change_ms = clock_earlier(*readings->next_change_ms, time_ms);
}

const struct value *readings_value(const struct readings *readings, struct span name)
{
	const struct value *value = values_find(readings->values, name, readings->now_ms);

	if (readings->next_change_ms)
		values_note_shown(readings->values, name);
	if (value)
		readings_change_at(readings, value->expires_ms);
	return value;
}

bool readings_local_time(const struct readings *readings, int period_ms, struct tm *local)
{
	if (readings->wall_offset_ms == CLOCK_STOPPED)
		return false;

	const int64_t wall_ms = readings->now_ms + readings->wall_offset_ms;
	const time_t seconds = (time_t)(wall_ms / 1000);

	readings_change_at(readings, readings->now_ms + period_ms - wall_ms % period_ms);
	/* localtime_r() alone would never notice that the machine's time zone has been changed. */
	if (readings->next_change_ms)
		tzset();
	return localtime_r(&seconds, local) != NULL;
}
