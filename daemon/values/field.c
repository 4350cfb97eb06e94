#include "daemon/values/field.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <sys/param.h>

#include "daemon/glyphs/graphemes.h"
#include "daemon/values/time_format.h"
#include "protocol/encoding.h"
#include "protocol/words.h"

#define DEFAULT_TIME_FORMAT "%H:%M"
#define NO_READING "--"
#define EXACT_DIGITS_MAX 1e14 /* Below this, the last bit of a double is in no digit shown. */
#define ROUNDED_MAX 1e18 /* Anything larger has no decimals to round, and stays as it was set. */

enum { SECOND_MS = 1000, MINUTE_MS = 60 * SECOND_MS };

static const char alignment_signs[] = "<^>";

static bool parse_time_format(struct span format, struct field *field, struct reason *why)
{
	struct time_format measured;

	if (!span_copy(format, field->name, sizeof field->name))
		return refuse(why, "it has a limit of %zu bytes", sizeof field->name - 1);
	if (!time_format_measure(format, &measured, why))
		return false;
	if (measured.width_max > FIELD_WIDTH_MAX)
		return refuse(why, "it may come to more than %d characters", FIELD_WIDTH_MAX);
	field->is_time = true;
	field->width = measured.width_max;
	field->has_fixed_width = measured.has_fixed_width;
	field->shows_seconds = measured.shows_seconds;
	return true;
}

static bool parse_value_format(struct span format, struct field *field, struct reason *why)
{
	if (span_consists_of(span_head(format, 1), alignment_signs)) {
		field->alignment =
			(enum alignment)span_find(span_of(alignment_signs), format.bytes[0]);
		format = span_skip(format, 1);
	}

	const bool has_decimals = span_find(format, '.') < format.length;
	const struct span width = span_take(&format, '.');

	if ((width.length && !span_consists_of(width, DECIMAL_DIGITS)) ||
	    (has_decimals && !span_consists_of(format, DECIMAL_DIGITS)))
		return refuse(why, "use [<^>][WIDTH][.DECIMALS], as in >5.1");
	field->has_fixed_width = width.length > 0;
	return (!width.length ||
		word_to_int(width, "width", 1, FIELD_WIDTH_MAX, &field->width, why)) &&
	       (!has_decimals ||
		word_to_int(format, "decimals", 0, FIELD_DECIMALS_MAX, &field->decimals, why));
}

bool field_parse(struct span source, struct field *field, struct reason *why)
{
	struct span format = source;
	const struct span name = span_take(&format, ':');

	*field = (struct field){ .decimals = NO_DECIMALS };
	if (span_equals(name, "time"))
		return parse_time_format(format.length ? format : span_of(DEFAULT_TIME_FORMAT),
					 field, why) ||
		       refuse(why, "time format '%s' is wrong: %s", EXCERPT(format), why->text);
	if (!value_check_name(name, why))
		return false;
	span_copy(name, field->name, sizeof field->name);
	return parse_value_format(format, field, why) ||
	       refuse(why, "format '%s' of @%s is wrong: %s", EXCERPT(format), field->name,
		      why->text);
}

void field_print(const struct field *field, char source[FIELD_SOURCE_SIZE])
{
	char format[sizeof ":>80.9"];
	char *end = format;

	if (field->is_time) {
		const bool is_default = strcmp(field->name, DEFAULT_TIME_FORMAT) == 0;

		snprintf(source, FIELD_SOURCE_SIZE, "{@time%s%s}", is_default ? "" : ":",
			 is_default ? "" : field->name);
		return;
	}
	*end++ = ':';
	if (field->alignment != ALIGN_LEFT)
		*end++ = alignment_signs[field->alignment];
	if (field->width >= 10)
		*end++ = (char)('0' + field->width / 10);
	if (field->width)
		*end++ = (char)('0' + field->width % 10);
	if (field->decimals != NO_DECIMALS) {
		*end++ = '.';
		*end++ = (char)('0' + field->decimals);
	}
	*end = '\0';
	snprintf(source, FIELD_SOURCE_SIZE, "{@%s%s}", field->name, format[1] ? format : "");
}

static int decode(const char *text, symbol_t cells[FIELD_LENGTH_MAX])
{
	struct span rest = span_of(text);
	size_t count = 0;

	while (count < FIELD_LENGTH_MAX && rest.length && utf8_take(&rest, &cells[count]))
		count++;
	return (int)graphemes_reduce(cells, count);
}

/* Pads or cuts what is in `cells` to the field's width, if that is fixed. */
static int fit(const struct field *field, symbol_t *cells, int length)
{
	if (!field->has_fixed_width)
		return length;
	length = MIN(length, field->width);

	const int indent = alignment_indent(field->alignment, length, field->width);

	for (int i = field->width - 1; i >= 0; i--)
		cells[i] = i >= indent && i < indent + length ? cells[i - indent] : ' ';
	return field->width;
}

static int render_time(const struct field *field, const struct tm *local,
		       symbol_t cells[FIELD_LENGTH_MAX])
{
	char text[FIELD_WIDTH_MAX * UTF8_LENGTH_MAX + 1];

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* time_format_measure() has checked it. */
	text[strftime(text, sizeof text, field->name, local)] = '\0';
#pragma GCC diagnostic pop
	return MIN(decode(text, cells), field->width);
}

static int render_rounded(double number, int decimals, symbol_t cells[FIELD_LENGTH_MAX])
{
	char text[sizeof "-1000000000000000000." + FIELD_DECIMALS_MAX];
	double scaled = fabs(number);

	for (int i = 0; i < decimals; i++)
		scaled *= 10;
	/* printf() would round 20.5 to even, and 21.45 down, as it is stored a little too small. */
	if (scaled < EXACT_DIGITS_MAX)
		number *= 1 + DBL_EPSILON;
	snprintf(text, sizeof text, "%.*f", decimals, number);

	const bool is_negative_zero = text[0] == '-' && span_consists_of(span_of(text + 1), "0.");

	return decode(text + is_negative_zero, cells);
}

static int render_value(const struct field *field, const struct value *value,
			symbol_t cells[FIELD_LENGTH_MAX])
{
	int length = value->length;

	if (field->decimals != NO_DECIMALS && fabs(value->number) < ROUNDED_MAX)
		length = render_rounded(value->number, field->decimals, cells);
	else
		memcpy(cells, value->text, (size_t)length * sizeof *cells);
	return length;
}

/* A number that was cut would read as another number. */
static void mask_if_cut(symbol_t *cells, int length, int room)
{
	while (length > room && cells[length - 1] == ' ')
		length--;
	for (int i = 0; length > room && i < length; i++)
		if (cells[i] != ' ')
			cells[i] = '#';
}

static int render_number(const struct field *field, const struct value *value, int room,
			 symbol_t cells[FIELD_LENGTH_MAX])
{
	int length = render_value(field, value, cells);

	if (field->has_fixed_width)
		mask_if_cut(cells, length, field->width);
	length = fit(field, cells, length);
	mask_if_cut(cells, length, room);
	return length;
}

int field_render(const struct field *field, const struct readings *readings, int room,
		 symbol_t cells[FIELD_LENGTH_MAX])
{
	const struct value *value =
		field->is_time ? NULL : readings_value(readings, span_of(field->name));
	struct tm local;

	if (value && !isnan(value->number))
		return render_number(field, value, room, cells);
	if (value)
		return fit(field, cells, render_value(field, value, cells));
	if (field->is_time &&
	    readings_local_time(readings, field->shows_seconds ? SECOND_MS : MINUTE_MS, &local))
		return fit(field, cells, render_time(field, &local, cells));
	return fit(field, cells, decode(NO_READING, cells));
}

int field_render_sample(const struct field *field, symbol_t cells[FIELD_LENGTH_MAX])
{
	if (field->is_time)
		return render_time(field, &(struct tm){ .tm_mday = 1, .tm_zone = "UTC" }, cells);
	return fit(field, cells,
		   field->decimals > 0 ? render_rounded(0, field->decimals, cells)
				       : decode(NO_READING, cells));
}
