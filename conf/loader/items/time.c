/* Durations, and hours of the day. */
#include "conf/loader/items/item.h"

enum { HOUR_MINUTES = 60, DAY_MINUTES = 24 * HOUR_MINUTES };

static bool parse_seconds(const struct item_source *source, void *item, struct reason *why)
{
	const struct key *key = source->key;
	int *milliseconds = item;

	if (item_parse_auto(source, milliseconds))
		return true;
	if (!word_to_thousandths(source->text, key->name, key->max, milliseconds, why))
		return false;
	return *milliseconds >= key->min || refuse(why, "%s must be above 0", key->name);
}

static void format_seconds(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	if (!item_format_auto(key, *(const int *)item, text))
		snprintf(text, ITEM_TEXT_SIZE, "%.10g", *(const int *)item / 1000.0);
}

const struct item_type seconds_item = { .parse = parse_seconds, .format = format_seconds };

/* Reads "7:30", "07:30" or "7". "24:00" is the end of the day. */
static bool take_time_of_day(struct span *rest, int *minute_of_day)
{
	int hour, minute = 0;

	if (!item_take_number(rest, &hour))
		return false;
	if (span_strip_ignoring_case(rest, ":")) {
		const struct span digits = span_head(*rest, 2);

		if (digits.length != 2 || !span_consists_of(digits, DECIMAL_DIGITS) ||
		    !item_take_number(rest, &minute))
			return false;
	}
	*minute_of_day = hour * HOUR_MINUTES + minute;
	return minute < HOUR_MINUTES && *minute_of_day <= DAY_MINUTES;
}

static bool parse_daily_period(const struct item_source *source, void *item, struct reason *why)
{
	struct span rest = source->text;
	int start, end;

	if (span_equals_ignoring_case(rest, "none") || span_equals_ignoring_case(rest, "off"))
		return true;
	/* Word processors turn the hyphen into an en dash. */
	if (!take_time_of_day(&rest, &start) ||
	    !(span_strip_ignoring_case(&rest, "-") || span_strip_ignoring_case(&rest, "–")) ||
	    !take_time_of_day(&rest, &end) || rest.length)
		return refuse(why,
			      "%s '%s' is not two times of the 24-hour clock, such as 23:00-07:00",
			      source->key->name, EXCERPT(source->text));
	if (start % DAY_MINUTES == end % DAY_MINUTES)
		return refuse(why, "%s ends when it starts; leave it empty for none",
			      source->key->name);
	*(struct daily_period *)item =
		(struct daily_period){ start % DAY_MINUTES, end % DAY_MINUTES };
	return true;
}

static void format_daily_period(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	const struct daily_period *period = item;
	const int start = period->start_minute, end = period->end_minute;

	if (start == end)
		item_format_text(key, "", text);
	else
		snprintf(text, ITEM_TEXT_SIZE, "%02d:%02d-%02d:%02d", start / HOUR_MINUTES,
			 start % HOUR_MINUTES, end / HOUR_MINUTES, end % HOUR_MINUTES);
}

const struct item_type daily_period_item = { .parse = parse_daily_period,
					     .format = format_daily_period };
