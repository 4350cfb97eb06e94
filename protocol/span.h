/* A borrowed run of bytes. It is not NUL-terminated, and may hold any byte. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

struct span {
	const char *bytes;
	size_t length;
};

static inline struct span span_of(const char *string)
{
	return (struct span){ string, strlen(string) };
}

/* Both stop at the end of the span. */
static inline struct span span_head(struct span span, size_t length)
{
	return length < span.length ? (struct span){ span.bytes, length } : span;
}

static inline struct span span_skip(struct span span, size_t length)
{
	if (length > span.length)
		length = span.length;
	return length ? (struct span){ span.bytes + length, span.length - length } : span;
}

static inline bool is_blank(char byte)
{
	return byte == ' ' || byte == '\t';
}

struct span span_skip_blanks(struct span span);
struct span span_trim(struct span span);

/* Returns the index of the first such byte, or the length if there is none. */
size_t span_find(struct span span, char byte);

/* Removes and returns what comes before the first separator, which goes too. */
struct span span_take(struct span *rest, char separator);

/* False for an empty span. */
bool span_consists_of(struct span span, const char *alphabet);

/* These compare exactly, as for names. */
bool spans_equal(struct span a, struct span b);
bool span_equals(struct span span, const char *string);

/* These are for keywords. The second removes the prefix if it is there. */
bool span_equals_ignoring_case(struct span span, const char *keyword);
bool span_strip_ignoring_case(struct span *span, const char *prefix);

/* Copies with a terminating NUL. Returns false, and copies nothing, if it would not fit. */
bool span_copy(struct span span, char *buffer, size_t size);
