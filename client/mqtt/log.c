#include "client/mqtt/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "protocol/encoding.h"
#include "protocol/reason.h"

static bool is_control(uint32_t character)
{
	return character < ' ' || (character >= 0x7F && character < 0xA0);
}

void log_line(const char *format, ...)
{
	char text[2 * REASON_SIZE], printable[sizeof text];
	size_t length = 0;
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof text, format, arguments);
	va_end(arguments);

	for (struct span rest = span_of(text);
	     rest.length && length + UTF8_LENGTH_MAX <= sizeof printable;) {
		const uint32_t character = character_take(&rest);

		length += utf8_encode(is_control(character) ? '?' : character, printable + length);
	}
	fprintf(stderr, "lcdmux-mqtt: %.*s\n", (int)length, printable);
}
