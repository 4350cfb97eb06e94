/* Text that stays text inside a quoted string. */
#include "client/library/lcdmux.h"
#include "protocol/encoding.h"

/* Removes a character or a line break from `rest`, and returns what stands for it. */
static struct span take_escaped(struct span *rest)
{
	const char *start = rest->bytes;

	if (span_strip_ignoring_case(rest, "\r\n") || span_strip_ignoring_case(rest, "\r") ||
	    span_strip_ignoring_case(rest, "\n"))
		return span_of("\\n");
	switch (encoding_take(ENCODING_UTF8, rest)) {
	case '\\':
		return span_of("\\\\");
	case '"':
		return span_of("\\\"");
	case '{':
		return span_of("\\{");
	default:
		return (struct span){ start, (size_t)(rest->bytes - start) };
	}
}

size_t lcdmux_escape(char *buffer, size_t size, const char *text)
{
	size_t length = 0;

	if (size)
		buffer[0] = '\0';
	for (struct span rest = span_of(text); rest.length;) {
		const struct span piece = take_escaped(&rest);

		if (length < size)
			span_copy(piece, buffer + length, size - length);
		length += piece.length;
	}
	return length;
}
