#include "protocol/notation/row.h"

#include "protocol/words.h"

enum { BYTE_BITS = 8, NUMBER_LENGTH_MAX = 32 };

struct affixes {
	char prefix[3], suffix[2];
	int base;
};

/* Of C and its kin, assemblers and BASIC. */
static const struct affixes explicit_forms[] = {
	{ "0x", "", 16 },  { "0x", "h", 16 }, { "", "h", 16 }, { "$", "", 16 },	  { "&h", "", 16 },
	{ "h'", "'", 16 }, { "\\x", "", 16 }, { "0b", "", 2 }, { "%", "", 2 },	  { "&b", "", 2 },
	{ "b'", "'", 2 },  { "d'", "'", 10 }, { "0o", "", 8 }, { "0x", "u", 16 }, { "0b", "u", 2 },
};

static const char *digits_of_base(int base)
{
	switch (base) {
	case 2:
		return BINARY_DIGITS;
	case 8:
		return "01234567";
	case 10:
		return DECIMAL_DIGITS;
	default:
		return HEX_DIGITS;
	}
}

/* The digits between the affixes; empty if the word does not have that form. */
static struct span digits_within(struct span word, struct affixes affixes)
{
	const struct span none = { word.bytes, 0 };
	const size_t suffix_length = affixes.suffix[0] ? 1 : 0;

	if (!span_strip_ignoring_case(&word, affixes.prefix) || word.length < suffix_length ||
	    !span_equals_ignoring_case(span_skip(word, word.length - suffix_length),
				       affixes.suffix))
		return none;
	word.length -= suffix_length;
	return span_consists_of(word, digits_of_base(affixes.base)) ? word : none;
}

static int value_of_pixels(struct span word)
{
	int value = 0;

	for (size_t i = 0; i < word.length; i++)
		value = value << 1 | (strchr(LIT_PIXELS, word.bytes[i]) != NULL);
	return value;
}

static int value_of_escape(char letter)
{
	if (letter == 't')
		return '\t';
	return letter == 'n' ? '\n' : '\r';
}

static struct row row_of_unmarked_number(struct span word)
{
	const struct span after_b = digits_within(word, (struct affixes){ "B", "", 2 });
	const struct span before_b = digits_within(word, (struct affixes){ "", "b", 2 });
	const struct span bits = after_b.length ? after_b : before_b;

	if (!span_consists_of(word, HEX_DIGITS))
		return (struct row){ .form = ROW_INVALID };

	const int hex = digits_value(word, 16);

	if (bits.length > 2 || (bits.length && hex > UINT8_MAX))
		return (struct row){ .form = ROW_BINARY_B, .value = digits_value(bits, 2) };
	if (bits.length)
		return (struct row){ ROW_BINARY_B_OR_HEX, hex, digits_value(bits, 2) };
	if (span_consists_of(word, DECIMAL_DIGITS))
		return (struct row){ ROW_DIGITS, hex, digits_value(word, 10) };
	return (struct row){ .form = ROW_HEX_LETTERS, .value = hex };
}

static struct row row_of_number(struct span word)
{
	/* The usual row is too short for an affix, and a library may have thousands of them. */
	if (word.length <= 2 && span_consists_of(word, HEX_DIGITS))
		return row_of_unmarked_number(word);
	if (word.length >= ROW_PIXELS && word.length <= BYTE_BITS &&
	    span_consists_of(word, BINARY_DIGITS))
		return (struct row){ .form = ROW_EXPLICIT, .value = digits_value(word, 2) };

	/* Python prints these three bytes of a string so, among the likes of \x04. */
	if (span_equals(word, "\\t") || span_equals(word, "\\n") || span_equals(word, "\\r"))
		return (struct row){ .form = ROW_EXPLICIT,
				     .value = value_of_escape(word.bytes[1]) };

	for (size_t i = 0; i < COUNT_OF(explicit_forms); i++) {
		const struct span digits = digits_within(word, explicit_forms[i]);

		if (digits.length)
			return (struct row){ .form = ROW_EXPLICIT,
					     .value =
						     digits_value(digits, explicit_forms[i].base) };
	}
	return row_of_unmarked_number(word);
}

struct row row_of_word(struct span word)
{
	char number[NUMBER_LENGTH_MAX];
	size_t length = 0;

	if (word.length == ROW_PIXELS && span_consists_of(word, LIT_PIXELS DARK_PIXELS))
		return (struct row){ .form = ROW_EXPLICIT, .value = value_of_pixels(word) };
	if (word.length > sizeof number || !span_consists_of(span_head(word, 1), "0%"))
		return row_of_number(word);

	/* Several languages let underscores group the digits: 0b000_01110. */
	for (size_t i = 0; i < word.length; i++)
		if (word.bytes[i] != '_')
			number[length++] = word.bytes[i];
	return row_of_number((struct span){ number, length });
}
