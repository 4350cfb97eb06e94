/* When to try a lost peer again. A cause that repeats is logged only once. */
#pragma once

#include "client/library/deadline.h"
#include "protocol/reason.h"

enum { RETRY_FIRST_MS = 100, RETRY_LONGEST_MS = 3000 };

/* Start it zeroed, and the first try is due at once. */
struct retry {
	struct deadline due;
	int delay_ms; /* Zero while all is well. */
	struct reason last_cause;
};

/* Doubles the delay each time. `peer` names it in the log. */
void retry_after_failure(struct retry *retry, const char *peer, const char *cause);
void retry_reset(struct retry *retry);
