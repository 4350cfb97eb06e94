/* What live things read: the values and the clock, at one moment. */
#pragma once

#include <time.h>

#include "daemon/values/values.h"

/* As a wall offset: the daemon is ending, so no clock may show a time. */
#define CLOCK_STOPPED INT64_MIN

struct readings {
	struct values *values;
	int64_t now_ms;
	int64_t wall_offset_ms;
	/* For a frame, which is due again when what it has read runs out. Otherwise NULL. */
	int64_t *next_change_ms;
};

/* Asks for another frame at that time. */
void readings_change_at(const struct readings *readings, int64_t time_ms);

/* Returns NULL if it is unset or has run out. */
const struct value *readings_value(const struct readings *readings, struct span name);

/* The local time, which is good until the next whole `period_ms`. False if there is none. */
bool readings_local_time(const struct readings *readings, int period_ms, struct tm *local);
