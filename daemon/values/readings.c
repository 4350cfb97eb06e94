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
	struct wall_clock *clock = readings->clock;
	const int64_t wall_ms = readings->now_ms + clock->offset_ms;
	const time_t second = (time_t)(wall_ms / 1000);

	if (clock->is_stopped)
		return false;
	readings_change_at(readings, readings->now_ms + period_ms - wall_ms % period_ms);
	if (!clock->has_local || clock->second != second) {
		tzset(); /* localtime_r() alone would not notice a change of the machine's zone. */
		clock->has_local = localtime_r(&second, &clock->local) != NULL;
		clock->second = second;
	}
	*local = clock->local;
	return clock->has_local;
}
