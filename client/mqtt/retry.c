#include "client/mqtt/retry.h"

#include "client/report.h"

void retry_after_failure(struct retry *retry, const char *peer, const char *cause)
{
	if (strcmp(retry->last_cause.text, cause) != 0)
		report("%s: %s; trying again", peer, cause);
	reason_set(&retry->last_cause, "%s", cause);

	retry->delay_ms = retry->delay_ms ? 2 * retry->delay_ms : RETRY_FIRST_MS;
	if (retry->delay_ms > RETRY_LONGEST_MS)
		retry->delay_ms = RETRY_LONGEST_MS;
	retry->due = deadline_in(retry->delay_ms);
}

void retry_reset(struct retry *retry)
{
	*retry = (struct retry){ 0 };
}
