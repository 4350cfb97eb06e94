/* A GPIO line or an expander bit, with its polarity: "17", "GPIO17 active-low", "B7". */
#include <ctype.h>
#include <string.h>

#include "conf/loader/items/item.h"

enum { PORT_BITS = 8, EXPANDER_BIT_MAX = 15 };

typedef bool pin_name_reader(struct span text, struct pin *pin, struct reason *why);

static bool read_offset(struct span text, const char *what, int first, int count, struct pin *pin,
			struct reason *why)
{
	int number;

	if (!word_to_int(text, what, 0, count - 1, &number, why))
		return false;
	pin->number = (uint32_t)(first + number);
	return true;
}

/* A name may start with a digit, as 3V3_EN does. */
static bool is_line_name(struct span text)
{
	if (span_strip_ignoring_case(&text, "0x"))
		return false;
	for (size_t i = 0; i < text.length; i++)
		if (isalpha((unsigned char)text.bytes[i]))
			return true;
	return false;
}

static bool read_line(struct span text, struct pin *pin, struct reason *why)
{
	struct span rest = text;

	if (!is_line_name(item_take(&rest, " \t")))
		return read_offset(text, "line", 0, UINT16_MAX + 1, pin, why);
	return span_copy(text, pin->name, sizeof pin->name) ||
	       refuse(why, "a line's name has at most %zu bytes", sizeof pin->name - 1);
}

/* The datasheets say P3 (PCF8574), GP3 (MCP23008) and GPB3 (MCP23017). */
static bool read_bit(struct span text, struct pin *pin, struct reason *why)
{
	if (!span_strip_ignoring_case(&text, "GP"))
		span_strip_ignoring_case(&text, "P");
	if (span_strip_ignoring_case(&text, "A"))
		return read_offset(text, "port A's bit", 0, PORT_BITS, pin, why);
	if (span_strip_ignoring_case(&text, "B"))
		return read_offset(text, "port B's bit", PORT_BITS, PORT_BITS, pin, why);
	return read_offset(text, "bit", 0, EXPANDER_BIT_MAX + 1, pin, why);
}

static bool cut_last_word(struct span *text, const char *word)
{
	const size_t length = strlen(word);

	if (text->length <= length)
		return false;
	const size_t start = text->length - length;

	if (!is_blank(text->bytes[start - 1]) ||
	    !span_equals_ignoring_case(span_skip(*text, start), word))
		return false;
	*text = span_trim(span_head(*text, start));
	return true;
}

static bool read_pin(struct span text, pin_name_reader *read_name, struct pin *pin,
		     struct reason *why)
{
	static const struct {
		const char *words;
		bool active_low;
	} polarities[] = { { "active-low", true },   { "active low", true },   { "low", true },
			   { "active-high", false }, { "active high", false }, { "high", false } };

	for (size_t i = 0; i < COUNT_OF(polarities); i++)
		if (cut_last_word(&text, polarities[i].words)) {
			pin->active_low = polarities[i].active_low;
			break;
		}
	pin->wired = true;
	return read_name(text, pin, why);
}

static bool read_signal(struct span text, pin_name_reader *read_name, struct pin *pin,
			struct reason *why)
{
	return span_equals_ignoring_case(text, "none") || read_pin(text, read_name, pin, why);
}

static bool read_button(struct span text, pin_name_reader *read_name, struct button *button,
			struct reason *why)
{
	const struct span key = item_take(&text, " \t");

	if (!text.length)
		return refuse(why, "a button is KEY PIN, such as Enter 4");
	button->pin.active_low = true;
	return item_read_key_name(key, button->key, why) &&
	       read_pin(span_trim(text), read_name, &button->pin, why);
}

static void write_pin(const struct pin *pin, bool is_usually_low, char *text, size_t size)
{
	const char *polarity = pin->active_low ? " active-low" : " active-high";

	if (pin->active_low == is_usually_low)
		polarity = "";
	if (!pin->wired)
		snprintf(text, size, "none");
	else if (*pin->name)
		snprintf(text, size, "%s%s", pin->name, polarity);
	else
		snprintf(text, size, "%u%s", (unsigned)pin->number, polarity);
}

static void format_pin(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	(void)key;
	write_pin(item, false, text, ITEM_TEXT_SIZE);
}

static void format_button(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	const struct button *button = item;
	const int length = snprintf(text, ITEM_TEXT_SIZE, "%s ", button->key);

	(void)key;
	write_pin(&button->pin, true, text + length, (size_t)(ITEM_TEXT_SIZE - length));
}

static bool parse_gpio_pin(const struct item_source *source, void *item, struct reason *why)
{
	return read_signal(source->text, read_line, item, why);
}

static bool parse_i2c_pin(const struct item_source *source, void *item, struct reason *why)
{
	return read_signal(source->text, read_bit, item, why);
}

static bool parse_gpio_button(const struct item_source *source, void *item, struct reason *why)
{
	return read_button(source->text, read_line, item, why);
}

static bool parse_i2c_button(const struct item_source *source, void *item, struct reason *why)
{
	return read_button(source->text, read_bit, item, why);
}

const struct item_type gpio_pin_item = { .parse = parse_gpio_pin, .format = format_pin };
const struct item_type i2c_pin_item = { .parse = parse_i2c_pin, .format = format_pin };
const struct item_type gpio_button_item = { .parse = parse_gpio_button, .format = format_button };
const struct item_type i2c_button_item = { .parse = parse_i2c_button, .format = format_button };
