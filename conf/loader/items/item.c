/* Numbers, words and paths. */
#include "conf/loader/items/item.h"

#include <string.h>

#include "conf/ini/value.h"

struct span item_take(struct span *rest, const char *separators)
{
	struct span piece = span_head(*rest, 0);

	while (!piece.length && rest->length) {
		size_t length = 0;

		while (length < rest->length && !strchr(separators, rest->bytes[length]))
			length++;
		piece = span_trim(span_head(*rest, length));
		*rest = span_skip(*rest, length + 1);
	}
	if (piece.length > 2 && strchr("\"'", *piece.bytes) &&
	    piece.bytes[piece.length - 1] == *piece.bytes)
		return span_head(span_skip(piece, 1), piece.length - 2);
	return piece;
}

bool item_take_number(struct span *rest, int *value)
{
	size_t length = 0;
	struct reason ignored;

	*rest = span_skip_blanks(*rest);
	while (length < rest->length && rest->bytes[length] >= '0' && rest->bytes[length] <= '9')
		length++;
	const struct span digits = span_head(*rest, length);

	*rest = span_skip_blanks(span_skip(*rest, length));
	return word_to_int(digits, "number", 0, UINT16_MAX, value, &ignored);
}

bool item_read_hex(struct span text, unsigned max, unsigned *value)
{
	span_strip_ignoring_case(&text, "0x");
	if (!span_consists_of(text, HEX_DIGITS))
		return false;
	*value = (unsigned)digits_value(text, 16);
	return *value <= max;
}

bool item_parse_auto(const struct item_source *source, int *value)
{
	if (!source->key->may_be_auto || !span_equals_ignoring_case(source->text, "auto"))
		return false;
	*value = VALUE_AUTO;
	return true;
}

bool item_format_auto(const struct key *key, int value, char text[ITEM_TEXT_SIZE])
{
	if (value == VALUE_AUTO)
		item_format_text(key, "auto", text);
	return value == VALUE_AUTO;
}

static bool parse_number(const struct item_source *source, void *item, struct reason *why)
{
	const struct key *key = source->key;

	return item_parse_auto(source, item) ||
	       word_to_int(source->text, key->name, key->min, key->max, item, why);
}

static void format_number(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	if (!item_format_auto(key, *(const int *)item, text))
		snprintf(text, ITEM_TEXT_SIZE, "%d", *(const int *)item);
}

const struct item_type number_item = { .parse = parse_number, .format = format_number };

static bool parse_switch(const struct item_source *source, void *item, struct reason *why)
{
	return value_to_switch(source->text, source->key->name, item, why);
}

static void format_switch(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	item_format_text(key, *(const bool *)item ? "on" : "off", text);
}

const struct item_type switch_item = { .parse = parse_switch, .format = format_switch };

/* For a field that is true when the key is off. */
static bool parse_inverse_switch(const struct item_source *source, void *item, struct reason *why)
{
	bool is_on;

	if (!parse_switch(source, &is_on, why))
		return false;
	*(bool *)item = !is_on;
	return true;
}

static void format_inverse_switch(const struct key *key, const void *item,
				  char text[ITEM_TEXT_SIZE])
{
	format_switch(key, &(bool){ !*(const bool *)item }, text);
}

const struct item_type inverse_switch_item = { .parse = parse_inverse_switch,
					       .format = format_inverse_switch };

_Static_assert(sizeof(enum rom) == sizeof(int), "choices are stored as int");

static const char *choice_at(const struct key *key, size_t index)
{
	return key->choices ? key->choices[index] : key->choice_at(index);
}

static bool parse_choice(const struct item_source *source, void *item, struct reason *why)
{
	const char *words[CHOICES_MAX + 1] = { 0 };

	for (size_t i = 0; i < CHOICES_MAX && choice_at(source->key, i); i++)
		words[i] = choice_at(source->key, i);
	return word_to_choice(source->text, source->key->name, words, item, why);
}

static void format_choice(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	item_format_text(key, choice_at(key, (size_t) * (const int *)item), text);
}

const struct item_type choice_item = { .parse = parse_choice, .format = format_choice };

static bool parse_text(const struct item_source *source, void *item, struct reason *why)
{
	const struct key *key = source->key;

	return span_copy(source->text, item, key->item_size) ||
	       refuse(why, "%s is longer than %zu bytes", key->name, key->item_size - 1);
}

void item_format_text(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	(void)key;
	snprintf(text, ITEM_TEXT_SIZE, "%s", (const char *)item);
}

const struct item_type text_item = { .parse = parse_text, .format = item_format_text };

bool item_read_path(const struct item_source *source, char *path, size_t size, struct reason *why)
{
	return value_to_path(source->text, source->key->name, source->file, path, size, why);
}

static bool parse_path(const struct item_source *source, void *item, struct reason *why)
{
	return item_read_path(source, item, source->key->item_size, why);
}

const struct item_type path_item = { .parse = parse_path, .format = item_format_text };

static bool parse_chip(const struct item_source *source, void *item, struct reason *why)
{
	const bool is_path = memchr(source->text.bytes, '/', source->text.length);

	return is_path ? parse_path(source, item, why) : parse_text(source, item, why);
}

const struct item_type chip_item = { .parse = parse_chip, .format = item_format_text };
