#include "client/report.h"

#include <errno.h>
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
	const enum encoding encoding = encoding_of(rest);
	char bytes[UTF8_LENGTH_MAX];

	while (rest.length)
		fwrite(bytes, 1, utf8_encode(printable(encoding_take(encoding, &rest)), bytes),
		       out);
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
	fprintf(stderr, "%s: ", program_invocation_short_name);
	print_line(span_of(text), stderr);
}

void report_data(struct span line)
{
	print_line(line, stdout);
}
