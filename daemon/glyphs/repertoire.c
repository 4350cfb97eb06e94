#include "daemon/glyphs/repertoire.h"

#include <limits.h>
#include <stdlib.h>

#include "backends/hd44780/charset/font.h"
#include "daemon/glyphs/spelling.h"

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
		rom_find_character(rom, spelling_lookalike(character), &code);
	return code;
}

/* Takes ever plainer spellings until the ROM has one. */
static uint8_t stand_in_for(enum rom rom, uint32_t character)
{
	uint8_t code = NO_CODE;

	while (character && !code) {
		uint32_t plainer = spelling_transliteration(character);

		code = code_of(rom, character);
		if (!code)
			code = code_of(rom, spelling_capital(character));
		if (!plainer)
			plainer = spelling_plain(character);
		if (!plainer && spelling_lookalike(character) != character)
			plainer = spelling_lookalike(character);
		character = plainer;
	}
	return code;
}

static bool draw(const struct repertoire *repertoire, uint32_t character, struct look *look)
{
	enum rom rom = repertoire->rom;

	look->code = code_of(rom, character);
	if (look->code) {
		look->bitmap = rom_bitmap(rom, look->code, repertoire->cell_height);
		return true;
	}
	if (!font_draw(spelling_lookalike(character), rom, repertoire->cell_height, &look->bitmap))
		return false;

	look->code = repertoire_find(repertoire, look->bitmap);
	look->needs_slot = !look->code;
	if (look->needs_slot)
		look->code = stand_in_for(rom, character);
	return true;
}

static struct look work_out(const struct repertoire *repertoire, uint32_t character)
{
	struct look look = { .character = character };
	uint32_t spelling = character <= UNICODE_MAX ? character : 0;

	for (; spelling; spelling = spelling_plain(spelling)) {
		if (draw(repertoire, spelling, &look)) {
			look.is_faithful = spelling == character;
			return look;
		}
	}
	draw(repertoire, REPLACEMENT_CODE, &look);
	return look;
}

struct look repertoire_look(const struct repertoire *repertoire, uint32_t character)
{
	const struct look *recent = &repertoire->recent[character % RECENT_LOOKS];

	/* An entry that was never filled is for character 0. */
	return character && recent->character == character ? *recent
							   : work_out(repertoire, character);
}

struct look repertoire_recall(struct repertoire *repertoire, uint32_t character)
{
	struct look look = repertoire_look(repertoire, character);

	repertoire->recent[character % RECENT_LOOKS] = look;
	return look;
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
