#include "daemon/glyphs/repertoire.h"

#include <limits.h>
#include <stdlib.h>

#include "backends/hd44780/charset/font.h"
#include "daemon/glyphs/substitutes.h"

enum { CODE_BITS = 8, UNICODE_MAX = 0x10FFFF };

static int compare_shapes(const void *left, const void *right)
{
	uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;

	return (a > b) - (a < b);
}

void repertoire_init(struct repertoire *repertoire, enum rom rom, int cell_height)
{
	*repertoire = (struct repertoire){ .rom = rom, .cell_height = cell_height };

	for (unsigned code = FIRST_ROM_CODE; code <= UINT8_MAX; code++) {
		bitmap_t bitmap = rom_bitmap(rom, (uint8_t)code, cell_height);

		/* Compatible chips put characters of their own at the other blank codes. */
		if (bitmap || code == ' ')
			repertoire->shapes[repertoire->shape_count++] = bitmap << CODE_BITS | code;
	}
	qsort(repertoire->shapes, repertoire->shape_count, sizeof(uint64_t), compare_shapes);

	for (uint32_t character = 0; character < ASCII_COUNT; character++) {
		if (character < ' ' || character > '~')
			repertoire->ascii[character] = REPLACEMENT_CODE;
		else
			rom_find_character(rom, character, &repertoire->ascii[character]);
	}
}

/* Looks for the character or its look-alike. Returns NO_CODE if the ROM has neither. */
static uint8_t code_of(enum rom rom, uint32_t character)
{
	uint8_t code = NO_CODE;

	if (!rom_find_character(rom, character, &code))
		rom_find_character(rom, substitute_lookalike(character), &code);
	return code;
}

/* Tries ever plainer substitutes until the ROM has one. */
static uint8_t stand_in_for(enum rom rom, uint32_t character)
{
	uint8_t code = NO_CODE;

	while (character && !code) {
		uint32_t plainer = substitute_transliteration(character);

		code = code_of(rom, character);
		if (!code)
			code = code_of(rom, substitute_capital(character));
		if (!plainer)
			plainer = substitute_plain(character);
		if (!plainer && substitute_lookalike(character) != character)
			plainer = substitute_lookalike(character);
		character = plainer;
	}
	return code;
}

static bool draw(const struct repertoire *repertoire, uint32_t character,
		 struct appearance *appearance)
{
	enum rom rom = repertoire->rom;

	appearance->code = code_of(rom, character);
	if (appearance->code) {
		appearance->bitmap = rom_bitmap(rom, appearance->code, repertoire->cell_height);
		return true;
	}
	if (!font_draw(substitute_lookalike(character), rom, repertoire->cell_height,
		       &appearance->bitmap))
		return false;

	appearance->code = repertoire_find(repertoire, appearance->bitmap);
	appearance->needs_slot = !appearance->code;
	if (appearance->needs_slot)
		appearance->code = stand_in_for(rom, character);
	return true;
}

static struct appearance work_out(const struct repertoire *repertoire, uint32_t character)
{
	struct appearance appearance = { .character = character };
	uint32_t form = character <= UNICODE_MAX ? character : 0;

	for (; form; form = substitute_plain(form)) {
		if (draw(repertoire, form, &appearance)) {
			appearance.is_faithful = form == character;
			return appearance;
		}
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

uint8_t repertoire_find(const struct repertoire *repertoire, bitmap_t bitmap)
{
	size_t low = 0, high = repertoire->shape_count - 1;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (repertoire->shapes[middle] >> CODE_BITS < bitmap)
			low = middle + 1;
		else
			high = middle;
	}
	return repertoire->shapes[low] >> CODE_BITS == bitmap ? (uint8_t)repertoire->shapes[low]
							      : NO_CODE;
}

uint8_t repertoire_nearest(const struct repertoire *repertoire, bitmap_t bitmap, int *distance)
{
	uint8_t code = NO_CODE;

	*distance = INT_MAX;
	for (size_t i = 0; i < repertoire->shape_count; i++) {
		int candidate = bitmap_distance(repertoire->shapes[i] >> CODE_BITS, bitmap);

		if (candidate < *distance) {
			*distance = candidate;
			code = (uint8_t)repertoire->shapes[i];
		}
	}
	return code;
}
