#include "protocol/span.h"

struct span span_skip_blanks(struct span span)
{
	size_t blanks = 0;

	while (blanks < span.length && is_blank(span.bytes[blanks]))
		blanks++;
	return span_skip(span, blanks);
}

struct span span_trim(struct span span)
{
	while (span.length && is_blank(span.bytes[span.length - 1]))
		span.length--;
	return span_skip_blanks(span);
}

size_t span_find(struct span span, char byte)
{
	const char *found = span.length ? memchr(span.bytes, byte, span.length) : NULL;

	return found ? (size_t)(found - span.bytes) : span.length;
}

struct span span_take(struct span *rest, char separator)
{
	const struct span part = span_head(*rest, span_find(*rest, separator));

	*rest = span_skip(*rest, part.length + 1);
	return part;
}

bool span_consists_of(struct span span, const char *alphabet)
{
	for (size_t i = 0; i < span.length; i++)
		if (!span.bytes[i] || !strchr(alphabet, span.bytes[i]))
			return false;
	return span.length > 0;
}

bool spans_equal(struct span a, struct span b)
{
	return a.length == b.length && (!a.length || memcmp(a.bytes, b.bytes, a.length) == 0);
}

bool span_equals(struct span span, const char *string)
{
	return spans_equal(span, span_of(string));
}

/* Not tolower(): the protocol is the same in every locale. */
static int lower(char byte)
{
	return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte;
}

bool span_strip_ignoring_case(struct span *span, const char *prefix)
{
	size_t length = 0;

	for (; prefix[length]; length++)
		if (length == span->length || lower(span->bytes[length]) != lower(prefix[length]))
			return false;
	*span = span_skip(*span, length);
	return true;
}

bool span_equals_ignoring_case(struct span span, const char *keyword)
{
	return span_strip_ignoring_case(&span, keyword) && !span.length;
}

bool span_copy(struct span span, char *buffer, size_t size)
{
	if (span.length >= size)
		return false;
	if (span.length)
		memcpy(buffer, span.bytes, span.length);
	buffer[span.length] = '\0';
	return true;
}
