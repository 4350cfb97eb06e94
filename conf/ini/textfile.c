#include "conf/ini/textfile.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "conf/ini/origin.h"
#include "protocol/encoding.h"

enum { FIRST_CAPACITY = 1024, BYTE_ORDER_MARK = 0xFEFF };

/* Stops once it is past the limit. The file may be a pipe, whose size nobody knows. */
static char *read_stream(FILE *file, size_t *length)
{
	char *bytes = NULL;

	*length = 0;
	for (size_t capacity = FIRST_CAPACITY;; capacity *= 2) {
		char *larger = realloc(bytes, capacity);

		if (!larger)
			break;
		bytes = larger;
		*length += fread(bytes + *length, 1, capacity - *length, file);
		if (ferror(file))
			break;
		if (*length < capacity || *length > TEXTFILE_SIZE_MAX)
			return bytes;
	}
	free(bytes);
	return NULL;
}

static char *read_bytes(const char *path, size_t *length, struct reason *why)
{
	FILE *file = fopen(path, "rbe");
	char *bytes = file ? read_stream(file, length) : NULL;

	if (!bytes)
		reason_set_at(why, (struct origin){ path, 0 }, "cannot be read: %s",
			      strerror(errno));
	if (file)
		fclose(file);
	return bytes;
}

/* Drops byte-order marks wherever they are, as files joined with cat have one in the middle. */
static size_t line_to_utf8(struct span line, char *text)
{
	size_t length = 0;

	/* A mark may stand before a line that is not UTF-8 after all. */
	span_strip_ignoring_case(&line, "\uFEFF");
	for (const enum encoding encoding = encoding_of(line); line.length;) {
		const uint32_t character = encoding_take(encoding, &line);

		if (character != BYTE_ORDER_MARK)
			length += utf8_encode(character, text + length);
	}
	return length;
}

/* ASCII is the same in both encodings, and nearly all that a file holds. */
static size_t ascii_length(struct span text)
{
	size_t length = 0;

	while (length < text.length && (unsigned char)text.bytes[length] < 0x80)
		length++;
	return length;
}

/* Each line has its own encoding, because a file may have been through several editors. */
static char *to_utf8(struct span rest, size_t *length)
{
	/* A byte of Windows-1252 takes at most three of UTF-8. */
	char *text = malloc(rest.length * 3 + UTF8_LENGTH_MAX);

	if (!text)
		return NULL;
	*length = 0;
	while (rest.length) {
		const size_t ascii = ascii_length(rest);

		memcpy(text + *length, rest.bytes, ascii);
		*length += ascii;
		rest = span_skip(rest, ascii);

		const struct span line = span_head(rest, span_find(rest, '\n') + 1);

		*length += line_to_utf8(line, text + *length);
		rest = span_skip(rest, line.length);
	}
	text[*length] = '\0';
	return text;
}

static char *decode(struct span bytes, size_t *length)
{
	struct recoder recoder = recoder_for_file(bytes);
	char *buffer = malloc(RECODED_SIZE(bytes.length));
	char *text = buffer ? to_utf8(recoder_convert(&recoder, bytes, buffer), length) : NULL;

	free(buffer);
	return text;
}

char *textfile_read(const char *path, size_t *length, struct reason *why)
{
	const struct origin origin = { path, 0 };
	size_t size = 0;
	char *bytes = read_bytes(path, &size, why);
	char *text = NULL;

	if (!bytes)
		return NULL;
	if (size > TEXTFILE_SIZE_MAX)
		reason_set_at(why, origin, "is larger than %d bytes", TEXTFILE_SIZE_MAX);
	else if (!(text = decode((struct span){ bytes, size }, length)))
		reason_set_at(why, origin, "out of memory");
	free(bytes);
	return text;
}
