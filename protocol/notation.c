#include "protocol/notation.h"

#include <string.h>

#include "protocol/words.h"

enum { PIXELS = 5, ROW_MASK = 0x1F, BYTE_BITS = 8 };

struct tokens {
	int count; /* May exceed what is kept, so that the reason can give it. */
	struct span items[NOTATION_ROWS_MAX];
};

static bool is_separator(char byte)
{
	return byte && strchr(" \t,;{}[]()\"'", byte);
}

static bool is_pixel_art(struct span token)
{
	return token.length == PIXELS && span_consists_of(token, "#.");
}

static struct span skip_block_comment(struct span text)
{
	while (text.length && !span_strip_ignoring_case(&text, "*/"))
		text = span_skip(text, 1);
	return text;
}

static struct span take_token(struct span *rest)
{
	size_t length = 0;

	for (;;) {
		if (span_strip_ignoring_case(rest, "/*"))
			*rest = skip_block_comment(*rest);
		else if (span_strip_ignoring_case(rest, "//"))
			rest->length = 0;
		else if (rest->length && is_separator(rest->bytes[0]))
			*rest = span_skip(*rest, 1);
		else
			break;
	}
	while (length < rest->length && !is_separator(rest->bytes[length]) &&
	       (!length || rest->bytes[length] != '/'))
		length++;

	const struct span token = span_head(*rest, length);

	*rest = span_skip(*rest, length);
	return token;
}

/* A '#' starts a comment, unless it starts what is meant as a row of pixels. */
static bool is_comment(struct span token)
{
	return token.bytes[0] == '#' && (token.length < 3 || !span_consists_of(token, "#."));
}

/* Leaves out the likes of "const uint8_t bell[8] =". */
static struct span skip_declaration(struct span text)
{
	const size_t equals = span_find(text, '=');
	const struct span before = span_head(text, equals);

	if (equals == text.length || span_find(before, '#') < equals ||
	    span_find(before, '/') < equals)
		return text;
	return span_skip(text, equals + 1);
}

static struct tokens split(struct span text)
{
	struct tokens tokens = { 0 };

	text = skip_declaration(text);
	for (struct span token; (token = take_token(&text)).length && !is_comment(token);) {
		if (tokens.count < NOTATION_ROWS_MAX)
			tokens.items[tokens.count] = token;
		tokens.count++;
	}
	return tokens;
}

/* One run of hex digits stands for a row in each pair. */
static bool unpack(struct tokens *tokens, struct reason *why)
{
	struct span digits = tokens->items[0];

	span_strip_ignoring_case(&digits, "0x");
	if (!span_consists_of(digits, HEX_DIGITS) || digits.length <= 2)
		return true;
	if (digits.length % 2)
		return refuse(why, "'%s' has an odd number of hex digits; each row takes two",
			      EXCERPT(digits));
	tokens->count = (int)(digits.length / 2);
	for (size_t i = 0; i < NOTATION_ROWS_MAX; i++)
		tokens->items[i] = span_head(span_skip(digits, 2 * i), 2);
	return true;
}

static bool is_binary(struct span digits, size_t length_min)
{
	return digits.length >= length_min && digits.length <= BYTE_BITS &&
	       span_consists_of(digits, BINARY_DIGITS);
}

/* B0 and B1 are also hex. They are binary in the company of Arduino's longer constants. */
static bool has_arduino_binary(const struct tokens *tokens)
{
	for (int i = 0; i < tokens->count; i++) {
		struct span token = tokens->items[i];

		if (span_strip_ignoring_case(&token, "B") && is_binary(token, 2))
			return true;
	}
	return false;
}

static int pixel_art_value(struct span token)
{
	int value = 0;

	for (size_t i = 0; i < token.length; i++)
		value = value << 1 | (token.bytes[i] == '#');
	return value;
}

/* Returns -1 if the token is in no notation. */
static int token_value(struct span token, enum notation_base base, bool is_arduino)
{
	struct span digits = token;

	if (is_pixel_art(token))
		return pixel_art_value(token);
	if (is_binary(token, PIXELS))
		return digits_value(token, 2);
	if ((span_strip_ignoring_case(&digits, "0b") ||
	     (is_arduino && span_strip_ignoring_case(&digits, "B"))) &&
	    is_binary(digits, 1))
		return digits_value(digits, 2);

	digits = token;
	if (span_equals_ignoring_case(span_skip(token, token.length - 1), "h"))
		digits.length--;
	else if (!span_strip_ignoring_case(&digits, "0x") &&
		 !span_strip_ignoring_case(&digits, "$") && base == NOTATION_DECIMAL)
		return span_consists_of(token, DECIMAL_DIGITS) ? digits_value(token, 10) : -1;
	return span_consists_of(digits, HEX_DIGITS) ? digits_value(digits, 16) : -1;
}

/* As hex, 20 to 31 would set a bit that no pixel has, so such a list was meant as decimal. */
static bool looks_decimal(const struct tokens *tokens)
{
	int highest = 0;

	for (int i = 0; i < tokens->count; i++) {
		const struct span token = tokens->items[i];

		if (token.length > 2 || !span_consists_of(token, DECIMAL_DIGITS))
			return false;
		if (digits_value(token, 10) > highest)
			highest = digits_value(token, 10);
	}
	return highest >= 20 && highest <= ROW_MASK;
}

static bool read_rows(const struct tokens *tokens, enum notation_base base, uint8_t *rows,
		      struct reason *why)
{
	const bool is_arduino = has_arduino_binary(tokens);
	const char *const expected = base == NOTATION_DECIMAL ? "decimal (14)" : "hex (0E)";

	for (int i = 0; i < tokens->count; i++) {
		const struct span token = tokens->items[i];
		const int value = token_value(token, base, is_arduino);

		if (value < 0)
			return refuse(why,
				      "row %d, '%s', is not %s, binary (01110) or pixels (.###.)",
				      i + 1, EXCERPT(token), expected);
		if (value > UINT8_MAX)
			return refuse(why, "row %d, '%s', is more than a byte", i + 1,
				      EXCERPT(token));
		rows[i] = (uint8_t)(value & ROW_MASK);
	}
	return true;
}

bool notation_parse(struct span text, enum notation_base base, int height,
		    uint8_t rows[NOTATION_ROWS_MAX], struct reason *why)
{
	struct tokens tokens = split(text);
	const bool is_packed = tokens.count == 1 && base == NOTATION_HEX;
	uint8_t parsed[NOTATION_ROWS_MAX] = { 0 };

	if (is_packed && !unpack(&tokens, why))
		return false;
	if (tokens.count != height && tokens.count != height - 1)
		return refuse(why, "a glyph has %d or %d rows, not %d", height - 1, height,
			      tokens.count);
	if (base == NOTATION_HEX && !is_packed && looks_decimal(&tokens))
		return refuse(why, "these rows look decimal; say -dec, or write hex with 0x");
	if (!read_rows(&tokens, base, parsed, why))
		return false;
	memcpy(rows, parsed, sizeof parsed);
	return true;
}
