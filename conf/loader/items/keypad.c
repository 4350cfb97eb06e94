/* The names of a keypad's keys, and the codes that a serial or USB module sends for them. */
#include "conf/loader/items/item.h"

bool item_read_key_name(struct span text, char name[KEY_NAME_SIZE], struct reason *why)
{
	static const char *const usual[] = { "Up", "Down", "Left", "Right", "Enter", "Escape" };

	for (size_t i = 0; i < COUNT_OF(usual); i++)
		if (span_equals_ignoring_case(text, usual[i]))
			text = span_of(usual[i]);
	for (size_t i = 0; i < text.length; i++)
		if (text.bytes[i] <= ' ' || text.bytes[i] > '~')
			return refuse(why, "the key '%s' is not one word of ASCII", EXCERPT(text));
	return span_copy(text, name, KEY_NAME_SIZE) ||
	       refuse(why, "the key '%s' is longer than %d letters", EXCERPT(text),
		      KEY_NAME_SIZE - 1);
}

static bool parse_key_name(const struct item_source *source, void *item, struct reason *why)
{
	return span_equals_ignoring_case(source->text, "none") ||
	       item_read_key_name(source->text, item, why);
}

const struct item_type key_name_item = { .parse = parse_key_name, .format = item_format_text };

/* A Matrix Orbital module sends letters, so a capital letter stands for its byte. */
static bool read_code(struct span text, uint8_t *code)
{
	struct span hex = text;
	unsigned value = 0;

	if (text.length == 1 && *text.bytes >= 'A' && *text.bytes <= 'Z')
		value = (unsigned)*text.bytes;
	else if (span_consists_of(text, DECIMAL_DIGITS))
		value = (unsigned)digits_value(text, 10);
	else if (span_strip_ignoring_case(&hex, "0x") && span_consists_of(hex, HEX_DIGITS))
		value = (unsigned)digits_value(hex, 16);
	*code = (uint8_t)value;
	return value >= 1 && value <= UINT8_MAX;
}

static bool parse_key_binding(const struct item_source *source, void *item, struct reason *why)
{
	struct key_binding *binding = item;
	struct span rest = source->text;
	const struct span name = item_take(&rest, " \t");
	const struct span code = span_trim(rest);

	if (!code.length)
		return refuse(why, "a key is NAME CODE, such as Enter 1");
	if (!read_code(code, &binding->code))
		return refuse(why,
			      "the code '%s' is not a capital letter, 1 to 255, or 0x01 to 0xFF",
			      EXCERPT(code));
	return item_read_key_name(name, binding->key, why);
}

static void format_key_binding(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	const struct key_binding *binding = item;

	(void)key;
	snprintf(text, ITEM_TEXT_SIZE, "%s 0x%02X", binding->key, binding->code);
}

const struct item_type key_binding_item = { .parse = parse_key_binding,
					    .format = format_key_binding };
