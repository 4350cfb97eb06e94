#include "daemon/values/number.h"

#include <math.h>
#include <stdlib.h>

#include "protocol/words.h"

enum { NUMBER_LENGTH_MAX = 63 };

double number_of_text(struct span text)
{
	char digits[NUMBER_LENGTH_MAX + 1];
	char *end;

	text = span_trim(text);
	/* strtod() alone would also take hex, "inf" and "nan". */
	if (!span_consists_of(text, DECIMAL_DIGITS "+-.eE") ||
	    !span_copy(text, digits, sizeof digits))
		return NAN;

	const double number = strtod(digits, &end);

	return *end || isinf(number) ? NAN : number;
}

double number_of_symbols(struct symbols text)
{
	char bytes[NUMBER_LENGTH_MAX];

	if (text.count > NUMBER_LENGTH_MAX)
		return NAN;
	for (int i = 0; i < text.count; i++) {
		if (text.items[i] > '~')
			return NAN;
		bytes[i] = (char)text.items[i];
	}
	return text.count ? number_of_text((struct span){ bytes, (size_t)text.count }) : NAN;
}

int range_share(struct range range, double number, int pixels)
{
	if (isnan(number) || number <= range.min)
		return 0;
	if (number >= range.max)
		return pixels;
	return (int)((number - range.min) * pixels / (range.max - range.min) + 0.5);
}
