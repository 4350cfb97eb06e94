#include "daemon/glyphs/repertoire.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "backends/hd44780/charset/font.h"
#include "daemon/glyphs/builtin.h"
#include "daemon/glyphs/substitutes.h"

enum { SHAPE_DOUBTFUL = 1 << 8, SHAPE_BITMAP_SHIFT = 9, UNICODE_MAX = 0x10FFFF };

static int compare_shapes(const void *left, const void *right)
{
	uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;

	return (a > b) - (a < b);
}

/* Returns NO_CODE if the ROM lacks the character. */
static uint8_t exact_code_of(const struct repertoire *repertoire, uint32_t character)
{
	uint8_t code;

	return rom_find_character(repertoire->rom, character, &code) &&
			       !repertoire->is_avoided[code]
		       ? code
		       : NO_CODE;
}

static uint8_t code_of(const struct repertoire *repertoire, uint32_t character)
{
	const uint8_t code = exact_code_of(repertoire, character);

	return code ? code : exact_code_of(repertoire, substitute_lookalike(character));
}

static void index_rom(struct repertoire *repertoire)
{
	repertoire->shape_count = 0;
	for (unsigned code = FIRST_ROM_CODE; code <= UINT8_MAX; code++) {
		const bitmap_t bitmap =
			rom_bitmap(repertoire->rom, (uint8_t)code, repertoire->cell_height);
		const unsigned doubt =
			rom_pixels_are_sure(repertoire->rom, (uint8_t)code) ? 0 : SHAPE_DOUBTFUL;

		/* Compatible chips put characters of their own at the other blank codes. */
		if ((bitmap || code == ' ') && !repertoire->is_avoided[code])
			repertoire->shapes[repertoire->shape_count++] =
				bitmap << SHAPE_BITMAP_SHIFT | doubt | code;
	}
	qsort(repertoire->shapes, repertoire->shape_count, sizeof(uint64_t), compare_shapes);

	for (uint32_t character = 0; character < ASCII_COUNT; character++)
		repertoire->ascii[character] = character < ' ' || character > '~'
						       ? REPLACEMENT_CODE
						       : exact_code_of(repertoire, character);
}

void repertoire_init(struct repertoire *repertoire, enum rom rom, int cell_height)
{
	*repertoire = (struct repertoire){ .rom = rom, .cell_height = cell_height };
	index_rom(repertoire);
}

void repertoire_avoid(struct repertoire *repertoire, uint8_t code)
{
	repertoire->is_avoided[code] = true;
	memset(repertoire->recent, 0, sizeof repertoire->recent);
	index_rom(repertoire);
}

/* The same Greek or Cyrillic letter in the other case, or without its mark. */
static uint8_t code_of_other_form(const struct repertoire *repertoire, uint32_t letter)
{
	const uint32_t forms[] = {
		substitute_plain(letter),
		substitute_capital(letter),
		substitute_small(letter),
		substitute_capital(substitute_plain(letter)),
	};
	uint8_t code = NO_CODE;

	for (size_t i = 0; i < COUNT_OF(forms) && !code; i++)
		code = code_of(repertoire, forms[i]);
	return code;
}

static void find_greek_or_cyrillic_stand_in(const struct repertoire *repertoire, uint32_t letter,
					    struct appearance *appearance)
{
	/* The mark of these makes another letter, unlike that of ё or ά. */
	const uint32_t capital = substitute_capital(letter);
	const bool needs_mark = capital == U'Ї' || capital == U'Й' || capital == U'Ў';

	appearance->code = code_of(repertoire, substitute_close(letter));
	if (!appearance->code && needs_mark)
		appearance->code = code_of(repertoire, capital);
	if (!appearance->code)
		appearance->code = code_of_other_form(repertoire, letter);
	if (!appearance->code || needs_mark)
		appearance->likeness = LIKENESS_ROUGH;
	if (!appearance->code)
		appearance->code = code_of(repertoire, substitute_rough(letter));
}

/* Tries ever plainer substitutes until the ROM has one. */
static uint8_t plainer_code_of(const struct repertoire *repertoire, uint32_t character)
{
	uint8_t code = NO_CODE;

	while (character && !code) {
		uint32_t plainer = substitute_close(character);

		code = code_of(repertoire, character);
		if (!code && is_greek_or_cyrillic(character))
			code = plainer ? code_of(repertoire, plainer)
				       : code_of_other_form(repertoire, character);
		if (!plainer)
			plainer = substitute_plain(character);
		if (!plainer && substitute_lookalike(character) != character)
			plainer = substitute_lookalike(character);
		character = plainer;
	}
	return code;
}

static void find_stand_in(const struct repertoire *repertoire, uint32_t character,
			  struct appearance *appearance)
{
	if (is_greek_or_cyrillic(character))
		find_greek_or_cyrillic_stand_in(repertoire, character, appearance);
	else
		appearance->code = plainer_code_of(repertoire, character);

	/* The nearest bitmap would be read as another letter. */
	if (!appearance->code && is_letter(character)) {
		appearance->code = REPLACEMENT_CODE;
		appearance->likeness = LIKENESS_NONE;
	}
}

static bool draw(const struct repertoire *repertoire, uint32_t character,
		 struct appearance *appearance)
{
	const enum rom rom = repertoire->rom;

	appearance->code = code_of(repertoire, character);
	if (appearance->code) {
		appearance->bitmap = rom_bitmap(rom, appearance->code, repertoire->cell_height);
		return true;
	}

	const bool is_in_font = font_draw(substitute_lookalike(character), rom,
					  repertoire->cell_height, &appearance->bitmap);

	if (!is_in_font && !builtin_find_emoji(character, &appearance->bitmap))
		return false;

	appearance->code = repertoire_find(repertoire, appearance->bitmap);
	appearance->needs_slot = !appearance->code;
	if (appearance->needs_slot)
		find_stand_in(repertoire, character, appearance);
	/* The nearest bitmap to an emoji would be read as part of the text: 🌐5 as 65. */
	if (!appearance->code && !is_in_font)
		appearance->code = REPLACEMENT_CODE;
	return true;
}

/* Keeps the first of a letter's marks that the font has for it. */
static bool draw_with_one_mark(const struct repertoire *repertoire, uint32_t character,
			       struct appearance *appearance)
{
	const uint32_t bare = substitute_plain(character);
	uint32_t form;

	for (int i = 0; (form = substitute_with_one_mark(character, i)); i++)
		if (form != bare && draw(repertoire, form, appearance))
			return true;
	return false;
}

static struct appearance work_out(const struct repertoire *repertoire, uint32_t character)
{
	struct appearance appearance = { .character = character };

	for (uint32_t form = character <= UNICODE_MAX ? character : 0; form;
	     form = substitute_plain(form)) {
		if (draw(repertoire, form, &appearance)) {
			appearance.is_faithful = form == character;
			return appearance;
		}
		if (draw_with_one_mark(repertoire, form, &appearance))
			return appearance;
	}
	draw(repertoire, REPLACEMENT_CODE, &appearance);
	return appearance;
}

struct appearance repertoire_appearance(const struct repertoire *repertoire, uint32_t character)
{
	const struct appearance *recent = &repertoire->recent[character % RECENT_APPEARANCES];

	/* An entry that was never filled is for character 0. */
	return character && recent->character == character ? *recent
							   : work_out(repertoire, character);
}

struct appearance repertoire_recall(struct repertoire *repertoire, uint32_t character)
{
	struct appearance appearance = repertoire_appearance(repertoire, character);

	repertoire->recent[character % RECENT_APPEARANCES] = appearance;
	return appearance;
}

/* The first shape that has this bitmap, so a sure one if there is any; or 0. */
static uint64_t find_shape(const struct repertoire *repertoire, bitmap_t bitmap)
{
	size_t low = 0, high = repertoire->shape_count - 1;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (repertoire->shapes[middle] >> SHAPE_BITMAP_SHIFT < bitmap)
			low = middle + 1;
		else
			high = middle;
	}
	return repertoire->shapes[low] >> SHAPE_BITMAP_SHIFT == bitmap ? repertoire->shapes[low]
								       : 0;
}

uint8_t repertoire_find(const struct repertoire *repertoire, bitmap_t bitmap)
{
	const uint64_t shape = find_shape(repertoire, bitmap);

	return shape & SHAPE_DOUBTFUL ? NO_CODE : (uint8_t)shape;
}

uint32_t repertoire_identify(const struct repertoire *repertoire, bitmap_t bitmap)
{
	return rom_character(repertoire->rom, (uint8_t)find_shape(repertoire, bitmap));
}

uint8_t repertoire_nearest(const struct repertoire *repertoire, bitmap_t bitmap, int *distance)
{
	uint8_t code = NO_CODE;

	*distance = INT_MAX;
	for (size_t i = 0; i < repertoire->shape_count; i++) {
		const uint64_t shape = repertoire->shapes[i];
		const int candidate = bitmap_distance(shape >> SHAPE_BITMAP_SHIFT, bitmap) +
				      (shape & SHAPE_DOUBTFUL ? 1 : 0);

		if (candidate < *distance) {
			*distance = candidate;
			code = (uint8_t)shape;
		}
	}
	return code;
}
