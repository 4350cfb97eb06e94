#include "client/mqtt/errors.h"

#include <stdarg.h>

#include "client/report.h"
#include "protocol/encoding.h"

enum { PUBLISHED_MAX = 50, PUBLISHED_PERIOD_MS = 1000, LOGGED_MAX = 10, LOGGED_PERIOD_MS = 10000 };

static bool admit(struct rate_limit *limit, int count_max, int period_ms)
{
	if (has_passed(limit->period_end)) {
		limit->period_end = deadline_in(period_ms);
		limit->admitted_count = 0;
	}
	if (limit->admitted_count == count_max) {
		limit->dropped_count++;
		return false;
	}
	limit->admitted_count++;
	return true;
}

/* Zero until the period is over. */
static unsigned long take_dropped_count(struct rate_limit *limit)
{
	const unsigned long count = has_passed(limit->period_end) ? limit->dropped_count : 0;

	limit->dropped_count -= count;
	return count;
}

static struct topic errors_topic(const struct errors *errors)
{
	return topic_of(errors->broker->config->panel.name, SUBTOPIC_ERRORS);
}

/* A topic may be 65,535 bytes long. This cuts it between two characters. */
static int shown_length(const char *topic)
{
	struct span rest = span_of(topic);

	while (rest.length && rest.bytes - topic < MAP_TOPIC_SIZE)
		encoding_take(ENCODING_UTF8, &rest);
	return (int)(rest.bytes - topic);
}

void errors_report(struct errors *errors, const char *topic, const char *format, ...)
{
	char text[TOPIC_SIZE + REASON_SIZE];
	const int length = snprintf(text, sizeof text, "%.*s: ", shown_length(topic), topic);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text + length, sizeof text - (size_t)length, format, arguments);
	va_end(arguments);

	errors_advance(errors);
	if (admit(&errors->published, PUBLISHED_MAX, PUBLISHED_PERIOD_MS))
		broker_publish(errors->broker, errors_topic(errors).text, text, NOT_RETAINED);
	if (admit(&errors->logged, LOGGED_MAX, LOGGED_PERIOD_MS))
		report("%s", text);
}

void errors_advance(struct errors *errors)
{
	const unsigned long unpublished_count = take_dropped_count(&errors->published);
	const unsigned long unlogged_count = take_dropped_count(&errors->logged);

	if (unpublished_count) {
		const struct topic topic = errors_topic(errors);
		struct reason summary;

		reason_set(&summary, "%s: %lu more errors were left out", topic.text,
			   unpublished_count);
		broker_publish(errors->broker, topic.text, summary.text, NOT_RETAINED);
	}
	if (unlogged_count)
		report("%lu more errors were left out", unlogged_count);
}

void errors_add_to_wait(const struct errors *errors, struct wait *wait)
{
	if (errors->published.dropped_count)
		wait_until(wait, errors->published.period_end);
	if (errors->logged.dropped_count)
		wait_until(wait, errors->logged.period_end);
}
