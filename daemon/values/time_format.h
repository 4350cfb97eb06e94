/* Checks a format for strftime(), and tells what it will need before any time is formatted. */
#pragma once

#include "protocol/reason.h"

struct time_format {
	int width_max; /* In cells. */
	bool has_fixed_width;
	bool shows_seconds;
};

bool time_format_measure(struct span format, struct time_format *measured, struct reason *why);
