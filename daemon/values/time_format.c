#include "daemon/values/time_format.h"

#include "protocol/encoding.h"

/* The daemon stays in the C locale, so these widths hold on every machine. */
static const struct conversions {
	const char *letters;
	int width_max;
} conversions[] = {
	{ "uw%", 1 },  { "CdegHIklmMpPSUVWy", 2 },
	{ "abhj", 3 }, { "GY", 4 },
	{ "Rz", 5 },   { "Z", 6 },
	{ "DTxX", 8 }, { "AB", 9 },
	{ "Fs", 10 },  { "r", 11 },
	{ "c", 24 },
};

static bool take_conversion(struct span *rest, struct time_format *measured, struct reason *why)
{
	const struct span flag = span_head(*rest, span_consists_of(span_head(*rest, 1), "-_0^#"));
	const struct span letter = span_head(span_skip(*rest, flag.length), 1);

	*rest = span_skip(*rest, flag.length + 1);
	for (size_t i = 0; i < COUNT_OF(conversions); i++) {
		if (!span_consists_of(letter, conversions[i].letters))
			continue;
		measured->width_max += conversions[i].width_max;
		measured->has_fixed_width &=
			!span_consists_of(letter, "ABZs") && !span_equals(flag, "-");
		measured->shows_seconds |= span_consists_of(letter, "crsSTX");
		return true;
	}
	return refuse(why, "%%%s%s is not known; use strftime's, as in %%H:%%M", EXCERPT(flag),
		      EXCERPT(letter));
}

bool time_format_measure(struct span format, struct time_format *measured, struct reason *why)
{
	*measured = (struct time_format){ .has_fixed_width = true };
	if (span_find(format, '%') == format.length)
		return refuse(why, "it shows no part of the time; write it as in %%H:%%M");
	for (struct span rest = format; rest.length;) {
		uint32_t character;

		if (!utf8_take(&rest, &character))
			return refuse(why, "it is not UTF-8");
		if (character < ' ' || character == '\\' || character == '{')
			return refuse(why,
				      "it cannot hold an escape, a glyph or a control character");
		if (character != '%')
			measured->width_max++;
		else if (!take_conversion(&rest, measured, why))
			return false;
	}
	return true;
}
