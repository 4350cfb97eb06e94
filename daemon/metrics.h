/* The figures of `stats` and of /metrics. */
#pragma once

#include "daemon/daemon.h"

struct metric {
	const char *name, *meaning;
	enum { METRIC_GAUGE, METRIC_COUNTER } kind; /* A count only ever grows. */
	uint64_t value;
};

/* Shows each figure of `stats` to `visit`. */
void metrics_visit(const struct daemon *daemon,
		   void (*visit)(const struct metric *metric, void *context), void *context);
