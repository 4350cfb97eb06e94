#include "client/report.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

#include "protocol/encoding.h"
#include "protocol/reason.h"

uint32_t printable(uint32_t character)
{
	const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);

	return is_control ? REPLACEMENT_CHARACTER : character;
}

static void print_line(struct span rest, FILE *out)
{
	char bytes[UTF8_LENGTH_MAX];

	while (rest.length)
		fwrite(bytes, 1, utf8_encode(printable(character_take(&rest)), bytes), out);
	fputc('\n', out);
}

void report(const char *format, ...)
{
	char text[PATH_MAX + REASON_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);
	fflush(stdout);
	fputs("lcdmux: ", stderr);
	print_line(span_of(text), stderr);
}

void report_data(struct span line)
{
	print_line(line, stdout);
}
