#include "daemon/lcdproc/arguments.h"

static char unescape(char byte)
{
	if (byte == 'n')
		return '\n';
	if (byte == 'r')
		return '\r';
	return byte == 't' ? '\t' : byte;
}

/* Copies one argument and moves past it. A quote may open within a word; its end is the word's. */
static bool take_argument(struct span *rest, char *bytes, size_t *length, struct reason *why)
{
	const char *next = rest->bytes, *const end = next + rest->length;
	char *out = bytes;
	char closing = '\0';

	while (next < end) {
		const char byte = *next++;

		if (closing ? byte == closing : is_blank(byte)) {
			closing = '\0';
			break;
		}
		if (byte == '\\' && next == end)
			return refuse(why, "Could not parse command: it ends with a backslash");
		if (byte == '\\')
			*out++ = unescape(*next++);
		else if (!closing && (byte == '"' || byte == '{'))
			closing = byte == '"' ? '"' : '}';
		else
			*out++ = byte;
	}
	if (closing)
		return refuse(why, "Could not parse command: a closing %c is missing", closing);
	*rest = (struct span){ next, (size_t)(end - next) };
	*length = (size_t)(out - bytes);
	return true;
}

bool arguments_split(struct arguments *arguments, struct span line, struct reason *why)
{
	char *bytes = arguments->bytes;

	if (line.length > sizeof arguments->bytes)
		return refuse(why, "the line is longer than %d bytes", LINE_LENGTH_MAX);
	arguments->count = 0;
	while ((line = span_skip_blanks(line)).length) {
		size_t length;

		if (arguments->count == ARGUMENTS_MAX)
			return refuse(why, "past the limit of %d arguments", ARGUMENTS_MAX);
		if (!take_argument(&line, bytes, &length, why))
			return false;
		arguments->items[arguments->count++] = (struct span){ bytes, length };
		bytes += length;
	}
	return true;
}
