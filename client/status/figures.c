#include "client/status/figures.h"

#include <math.h>
#include <stdio.h>

void format_percentage(double part, double whole, char text[READING_TEXT_SIZE])
{
	snprintf(text, READING_TEXT_SIZE, "%.0f", fmin(fmax(100 * part / whole, 0), 100));
}

void format_load(double load, char text[READING_TEXT_SIZE])
{
	const int decimals = load < 9.995 ? 2 : load < 99.95 ? 1 : 0;

	snprintf(text, READING_TEXT_SIZE, "%.*f", decimals, load);
}

void format_byte_rate(double bytes_per_second, char text[READING_TEXT_SIZE])
{
	static const char *const units[] = { "", "k", "M", "G", "T" };
	double number = bytes_per_second;
	int unit = 0;

	for (; number >= 999.5 && *units[unit] != 'T'; unit++)
		number /= 1000;
	snprintf(text, READING_TEXT_SIZE, "%.*f%s", unit && number < 9.95 ? 1 : 0, number,
		 units[unit]);
}

void format_uptime(double seconds, char text[READING_TEXT_SIZE])
{
	const long minutes = (long)(seconds / 60), hours = minutes / 60, days = hours / 24;

	if (days >= 100)
		snprintf(text, READING_TEXT_SIZE, "%ldd", days);
	else if (days)
		snprintf(text, READING_TEXT_SIZE, "%ldd %ldh", days, hours % 24);
	else if (hours)
		snprintf(text, READING_TEXT_SIZE, "%ldh %ldm", hours, minutes % 60);
	else
		snprintf(text, READING_TEXT_SIZE, "%ldm", minutes);
}
