#include "backends/hd44780/charset/font.h"
#include "protocol/span.h"
#include "tests/unit/unit.h"

static bitmap_t drawn(uint32_t character, enum rom rom, int cell_height)
{
	bitmap_t bitmap;

	assert_true(font_draw(character, rom, cell_height, &bitmap));
	return bitmap;
}

static void characters_stand_at_the_codes_of_the_datasheet(void **state)
{
	static const struct {
		enum rom rom;
		uint8_t code;
		uint32_t character;
	} facts[] = {
		{ ROM_A00, 0x5C, U'¥' },       { ROM_A00, 0x67, U'g' },
		{ ROM_A00, 0x7E, U'→' },       { ROM_A00, 0xB1, U'ｱ' },
		{ ROM_A00, 0xDF, U'°' },       { ROM_A00, 0xEF, U'ö' },
		{ ROM_A00, 0xF4, U'Ω' },       { ROM_A00, 0xFF, U'█' },
		{ ROM_A02, 0x10, U'▶' },       { ROM_A02, 0x5C, '\\' },
		{ ROM_A02, 0x87, U'П' },       { ROM_A02, 0x9D, U'♥' },
		{ ROM_A02, 0xAD, U'Я' },       { ROM_A02, 0xE9, U'é' },
		{ ROM_A02, 0xFF, U'ÿ' },       { ROM_CYRILLIC, 0xA0, U'Б' },
		{ ROM_CYRILLIC, 0xB1, U'Я' },  { ROM_CYRILLIC, 0xC7, U'я' },
		{ ROM_CYRILLIC, 0xDA, U'↓' },  { ROM_CYRILLIC, 0xE6, U'щ' },
		{ ROM_ST7066_0B, 0x1F, U'³' }, { ROM_ST7066_0B, 0x81, U'ü' },
		{ ROM_ST7066_0B, 0x9F, U'¿' }, { ROM_ST7066_0B, 0xB2, U'°' },
		{ ROM_ST7066_0B, 0xC5, U'↑' }, { ROM_ST7066_0B, 0xF7, U'◀' },
	};
	uint8_t code;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(facts); i++) {
		assert_int_equal(rom_character(facts[i].rom, facts[i].code), facts[i].character);
		assert_true(rom_find_character(facts[i].rom, facts[i].character, &code));
		assert_int_equal(code, facts[i].code);
	}
}

static void a_rom_does_not_claim_what_it_lacks(void **state)
{
	uint8_t code;

	(void)state;
	assert_false(rom_find_character(ROM_A00, '\\', &code));
	assert_false(rom_find_character(ROM_A00, '~', &code));
	assert_false(rom_find_character(ROM_A00, 0, &code));
	assert_false(rom_find_character(ROM_A02, U'█', &code));
	assert_false(rom_find_character(ROM_A02, U'ø', &code));
}

static void the_ascii_rom_has_only_what_all_others_agree_on(void **state)
{
	(void)state;
	for (unsigned code = 0x10; code <= UINT8_MAX; code++) {
		const bool is_common = code >= ' ' && code <= 'z' && code != '\\';

		assert_int_equal(rom_character(ROM_ASCII, (uint8_t)code), is_common ? code : 0);
		for (enum rom rom = ROM_A00; is_common && rom <= ROM_ST7066_0B; rom++)
			assert_int_equal(rom_character(rom, (uint8_t)code), code);
	}
}

static void every_character_of_every_rom_has_a_drawing(void **state)
{
	(void)state;
	for (enum rom rom = ROM_A00; rom <= ROM_ST7066_0B; rom++)
		for (unsigned code = '!'; code <= UINT8_MAX; code++)
			if (rom_character(rom, (uint8_t)code) &&
			    !rom_bitmap(rom, (uint8_t)code, CELL_HEIGHT_5X8))
				fail_msg("ROM %d has no drawing for %02X", rom, code);
}

static void the_telltale_codes_differ_between_all_roms(void **state)
{
	const uint8_t *codes = rom_telltale_codes();

	(void)state;
	for (enum rom rom = ROM_A00; rom <= ROM_ST7066_0B; rom++)
		for (enum rom other = ROM_A00; other < rom; other++)
			for (int i = 0; i < 2; i++)
				assert_int_not_equal(rom_character(rom, codes[i]),
						     rom_character(other, codes[i]));
}

static void only_spaces_and_the_gaps_of_a00_are_blank(void **state)
{
	(void)state;
	for (unsigned code = 0x10; code <= UINT8_MAX; code++) {
		bool is_gap = code <= ' ' || (code >= 0x80 && code <= 0xA0) || code == 0xFE;

		assert_int_equal(rom_bitmap(ROM_A00, (uint8_t)code, CELL_HEIGHT_5X8) == 0, is_gap);
		assert_int_equal(rom_bitmap(ROM_A02, (uint8_t)code, CELL_HEIGHT_5X8) == 0,
				 code == ' ');
	}
}

static void a02_stands_one_row_lower_than_a00(void **state)
{
	static const uint8_t rows[] = { 0, 0x1F, 0x10, 0x10, 0x1E, 0x10, 0x10, 0x10 };

	(void)state;
	assert_int_equal(rom_bitmap(ROM_A00, 'F', CELL_HEIGHT_5X8), bitmap_from_rows(rows + 1, 7));
	assert_int_equal(rom_bitmap(ROM_A02, 'F', CELL_HEIGHT_5X8), bitmap_from_rows(rows, 8));
	assert_int_equal(drawn(U'ж', ROM_A02, CELL_HEIGHT_5X8),
			 drawn(U'ж', ROM_A00, CELL_HEIGHT_5X8) << CELL_WIDTH);
}

static void tall_characters_have_ten_rows_or_are_cut_to_eight(void **state)
{
	(void)state;
	assert_int_equal(rom_bitmap(ROM_A00, 0xFF, CELL_HEIGHT_5X10), bitmap_band(0, 10, 0x1F));
	assert_int_equal(rom_bitmap(ROM_A00, 0xFF, CELL_HEIGHT_5X8), bitmap_band(0, 8, 0x1F));
	assert_int_equal(bitmap_row(rom_bitmap(ROM_A00, 0xF0, CELL_HEIGHT_5X10), 9), 0x10);
}

static void box_lines_reach_both_edges_of_any_cell(void **state)
{
	(void)state;
	assert_int_equal(drawn(U'│', ROM_A00, CELL_HEIGHT_5X10), bitmap_band(0, 11, 0x04));
	assert_int_equal(drawn(U'└', ROM_A02, CELL_HEIGHT_5X8),
			 bitmap_band(0, 3, 0x04) | bitmap_band(3, 1, 0x07));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(characters_stand_at_the_codes_of_the_datasheet),
		cmocka_unit_test(a_rom_does_not_claim_what_it_lacks),
		cmocka_unit_test(the_ascii_rom_has_only_what_all_others_agree_on),
		cmocka_unit_test(every_character_of_every_rom_has_a_drawing),
		cmocka_unit_test(the_telltale_codes_differ_between_all_roms),
		cmocka_unit_test(only_spaces_and_the_gaps_of_a00_are_blank),
		cmocka_unit_test(a02_stands_one_row_lower_than_a00),
		cmocka_unit_test(tall_characters_have_ten_rows_or_are_cut_to_eight),
		cmocka_unit_test(box_lines_reach_both_edges_of_any_cell),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
