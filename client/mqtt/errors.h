/* Says what was refused, on the `errors` topic and in the log. A flood of it is only counted. */
#pragma once

#include "client/mqtt/broker.h"

struct rate_limit {
	struct deadline period_end;
	int admitted_count;
	unsigned long dropped_count;
};

/* Start it zeroed, but for `broker`. */
struct errors {
	struct broker *broker;
	struct rate_limit published, logged;
};

__attribute__((format(printf, 3, 4))) void errors_report(struct errors *errors, const char *topic,
							 const char *format, ...);

/* Tells how many reports were dropped, once their period is over. */
void errors_advance(struct errors *errors);
void errors_add_to_wait(const struct errors *errors, struct wait *wait);
