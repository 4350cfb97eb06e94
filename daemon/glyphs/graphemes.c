#include "daemon/glyphs/graphemes.h"

#include <stdbool.h>
#include <utf8proc.h>

#include "protocol/encoding.h"

enum {
	NO_BREAK_SPACE = 0xA0,
	SOFT_HYPHEN = 0xAD,
	FIRST_COMBINING = 0x300,
	LAST_PLAIN_ACCENT = 0x33F, /* Some of the next decompose in turn. */
	LAST_IDEOGRAPH = 0x9FFF,
	GRAPHEME_MAX = 8, /* Further marks could not show in one cell, and are ignored. */
	DECOMPOSED_MAX = 4 * GRAPHEME_MAX,
};

static utf8proc_int32_t checked(uint32_t character)
{
	utf8proc_int32_t codepoint = (utf8proc_int32_t)character;

	return utf8proc_codepoint_valid(codepoint) ? codepoint : REPLACEMENT_CHARACTER;
}

static bool is_halfwidth_voicing(uint32_t character)
{
	return character == U'ﾞ' || character == U'ﾟ';
}

static bool has_no_width(uint32_t character)
{
	utf8proc_category_t category = utf8proc_category(checked(character));

	return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_ME ||
	       category == UTF8PROC_CATEGORY_CF;
}

static uint32_t printable(uint32_t character)
{
	utf8proc_category_t category = utf8proc_category(checked(character));

	if (character == '\t')
		return ' ';
	if (category == UTF8PROC_CATEGORY_CC || category == UTF8PROC_CATEGORY_ZL ||
	    category == UTF8PROC_CATEGORY_ZP)
		return REPLACEMENT_CHARACTER;
	return (uint32_t)checked(character);
}

/* Normalises, and gives the first character of the result. Returns whether that is all of it. */
static bool compose(const uint32_t *characters, size_t count, utf8proc_option_t options,
		    uint32_t *first)
{
	utf8proc_uint8_t bytes[GRAPHEME_MAX * UTF8_LENGTH_MAX];
	utf8proc_int32_t parts[DECOMPOSED_MAX];
	utf8proc_ssize_t length = 0;

	for (size_t i = 0; i < count && i < GRAPHEME_MAX; i++)
		length += utf8proc_encode_char(checked(characters[i]), bytes + length);
	options |= UTF8PROC_COMPOSE | UTF8PROC_STABLE;
	length = utf8proc_decompose(bytes, length, parts, DECOMPOSED_MAX, options);
	if (length < 1 || length > DECOMPOSED_MAX) {
		*first = REPLACEMENT_CHARACTER;
		return false;
	}
	length = utf8proc_normalize_utf32(parts, length, options);
	*first = (uint32_t)parts[0];
	return length == 1;
}

/* A half-width voicing mark has a width, so it starts a cell unless it can join a letter. */
static size_t grapheme_length(const uint32_t *characters, size_t count)
{
	utf8proc_int32_t state = 0;
	size_t length = 1;

	while (length < count && !is_halfwidth_voicing(characters[length]) &&
	       !utf8proc_grapheme_break_stateful(checked(characters[length - 1]),
						 checked(characters[length]), &state))
		length++;
	return length;
}

/*
 * The commonest characters that take one cell as they are, and never join the one before. Text of
 * these alone needs no lookup in Unicode's tables.
 */
static bool is_simple(uint32_t character)
{
	if (character < FIRST_COMBINING)
		return (character >= ' ' && character <= '~') ||
		       (character >= NO_BREAK_SPACE && character != SOFT_HYPHEN);
	return (character >= U'Έ' && character <= U'ҁ') ||
	       (character >= U'Ḁ' && character <= U'ỿ') ||
	       (character >= U'─' && character <= U'➿') ||
	       (character >= U'ぁ' && character <= U'ゖ') ||
	       (character >= U'ァ' && character <= U'ー') ||
	       (character >= U'一' && character <= LAST_IDEOGRAPH) ||
	       (character >= U'가' && character <= U'힣');
}

static bool can_decompose(uint32_t character)
{
	utf8proc_int32_t part;

	return utf8proc_decompose_char(checked(character), &part, 1, UTF8PROC_DECOMPOSE, NULL) !=
		       1 ||
	       part != checked(character);
}

/* The usual decomposed letter, ASCII and one accent, needs no sorting out before it is composed. */
static uint32_t compose_accent(uint32_t letter, uint32_t accent)
{
	utf8proc_int32_t parts[] = { (utf8proc_int32_t)letter, (utf8proc_int32_t)accent };

	utf8proc_normalize_utf32(parts, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
	return (uint32_t)parts[0];
}

static bool starts_with_accented_letter(const uint32_t *characters, size_t count)
{
	return count > 1 && characters[0] >= ' ' && characters[0] <= '~' &&
	       characters[1] >= FIRST_COMBINING && characters[1] <= LAST_PLAIN_ACCENT &&
	       (count == 2 || is_simple(characters[2]));
}

/* Returns how many characters the next cell takes. The first of them must have a width. */
static size_t take_cell(const uint32_t *characters, size_t count, uint32_t *cell)
{
	size_t length;

	if (count > 1 && is_halfwidth_voicing(characters[1]) &&
	    compose(characters, 2, UTF8PROC_COMPAT, cell))
		return 2;

	*cell = characters[0];
	length = grapheme_length(characters, count);
	if (length > 1 || can_decompose(*cell))
		compose(characters, length, 0, cell);
	*cell = printable(*cell);
	return length;
}

size_t graphemes_reduce(uint32_t *characters, size_t count)
{
	size_t cell_count = 0;

	for (size_t next = 0; next < count;) {
		uint32_t cell = characters[next];

		if (is_simple(cell) && (next + 1 == count || is_simple(characters[next + 1]))) {
			next++;
		} else if (starts_with_accented_letter(characters + next, count - next)) {
			cell = compose_accent(cell, characters[next + 1]);
			next += 2;
		} else if (has_no_width(cell)) {
			next++;
			continue;
		} else {
			next += take_cell(characters + next, count - next, &cell);
		}
		characters[cell_count++] = cell;
	}
	return cell_count;
}
