/*
 * Text that is written as in a command: bare and shown as typed, or in double quotes with escapes
 * and glyphs. It is stored in quotes either way, so that equal texts have equal bytes.
 */
#include "conf/ini/value.h"
#include "conf/loader/items/item.h"
#include "protocol/text.h"

/* Adds quotes, and a backslash before each byte of `special`. Fails if that is too long. */
static bool quote(struct span text, const char *special, char *quoted, size_t size)
{
	size_t length = 0;

	quoted[length++] = '"';
	for (size_t i = 0; i < text.length; i++) {
		const bool is_special =
			span_consists_of((struct span){ &text.bytes[i], 1 }, special);

		if (length + is_special + 1 + sizeof "\"" > size)
			return false;
		if (is_special)
			quoted[length++] = '\\';
		quoted[length++] = text.bytes[i];
	}
	quoted[length++] = '"';
	quoted[length] = '\0';
	return true;
}

static bool store_quoted(const struct item_source *source, char *quoted, size_t size)
{
	const struct span string = value_escaped_string(source->raw);
	struct span raw = source->raw;

	if (string.length)
		return span_copy(string, quoted, size);
	/* These were straight quotes before a word processor saw them. */
	if (span_strip_ignoring_case(&raw, "“") && raw.bytes == source->text.bytes)
		return quote(source->text, "", quoted, size);
	return quote(source->text, "\\\"{}", quoted, size);
}

static bool parse_command_text(const struct item_source *source, void *item, struct reason *why)
{
	const struct key *key = source->key;
	struct token token;

	if (!store_quoted(source, item, key->item_size))
		return refuse(why, "%s is longer than %zu bytes", key->name,
			      key->item_size - sizeof "\"\"");

	struct text text = text_open(span_of(item));

	if (!text.is_quoted)
		return refuse(why,
			      "write \\\" for a quote inside the text, and \\\\ for a backslash");
	if (!text.rest.length)
		memset(item, 0, key->item_size);
	do {
		if (!text_next(&text, &token, why))
			return false;
	} while (token.kind != TOKEN_END);
	return true;
}

const struct item_type command_text_item = {
	.parse = parse_command_text,
	.format = item_format_text,
	.quotes_itself = true,
};
