#include "protocol/reason.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void reason_set(struct reason *why, const char *format, ...)
{
	struct reason made; /* An argument may be the old text. */
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(made.text, sizeof made.text, format, arguments);
	va_end(arguments);
	*why = made;
}

struct excerpt excerpt_of(struct span span)
{
	struct excerpt excerpt = { "" };
	size_t length = 0;
	size_t taken = 0;

	while (taken < span.length && length < EXCERPT_LENGTH_MAX) {
		const unsigned char byte = (unsigned char)span.bytes[taken++];

		if (byte >= ' ' && byte <= '~')
			excerpt.text[length++] = (char)byte;
		else
			length += (size_t)sprintf(excerpt.text + length, "\\x%02X", byte);
	}
	if (taken < span.length)
		memcpy(excerpt.text + length, "...", sizeof "...");
	return excerpt;
}
