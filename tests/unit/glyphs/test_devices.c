/* What the allocator may not assume of a module: its ROM's pixels, its codes, its slots. */
#include "daemon/glyphs/shapes.h"
#include "tests/unit/glyphs/stage.h"

static void reopen(struct stage *stage, enum rom rom)
{
	allocator_free(stage->allocator);
	stage_open(stage, 40, 4, CELL_HEIGHT_5X8, rom);
}

static void a_glyph_is_not_taken_from_a_code_whose_pixels_are_in_doubt(void **state)
{
	static const struct {
		enum rom rom;
		uint8_t code;
	} doubts[] = {
		{ ROM_A00, 0xF3 },	 { ROM_A00, 0xF4 },  { ROM_A02, 0x1E },
		{ ROM_A02, 0xE9 },	 { ROM_ASCII, 'Q' }, { ROM_CYRILLIC, 0xA0 },
		{ ROM_ST7066_0B, 0xC5 },
	};
	struct stage *stage = *state;

	for (size_t i = 0; i < COUNT_OF(doubts); i++) {
		const uint32_t character = rom_character(doubts[i].rom, doubts[i].code);
		const bitmap_t drawing = rom_bitmap(doubts[i].rom, doubts[i].code, CELL_HEIGHT_5X8);

		reopen(stage, doubts[i].rom);
		stage->frame.cells[0][0] = glyph(drawing);
		stage->frame.cells[0][1] = cell_of_character(character);
		assert_int_equal(stage_place(stage), 0);
		assert_in_range(stage->image.codes[0][0], 0, SLOTS_MAX - 1);
		assert_int_equal(stage_pixels(stage, 0, 0), drawing);
		assert_int_equal(stage_read(stage, 0, 0), character);
		assert_int_equal(stage->image.codes[0][1], doubts[i].code);
	}
}

static void the_ascii_rom_draws_all_else_itself(void **state)
{
	struct stage *stage = *state;

	reopen(stage, ROM_ASCII);
	stage_write(stage, 0, U"aü°\\~|→");
	stage->frame.cells[1][0] = shape_hbar(CELL_WIDTH, CELL_HEIGHT_5X8);
	assert_int_equal(stage_place(stage), 0);
	assert_memory_equal(stage->image.codes[0], "a\0\1\2\3\4\5", 7);
	assert_int_equal(stage->image.codes[1][0], 6);
	assert_reads(stage, 0, U"aü°\\~|→");
}

static void the_cyrillic_rom_shows_all_of_russian_without_a_slot(void **state)
{
	static const char32_t *const alphabets[] = { U"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЭЮЯ",
						     U"абвгдеёжзийклмнопрстуфхцчшщъыьэюя" };
	struct stage *stage = *state;

	reopen(stage, ROM_CYRILLIC);
	stage_write(stage, 0, alphabets[0]);
	stage_write(stage, 1, alphabets[1]);
	assert_int_equal(stage_place(stage), 0);
	for (int row = 0; row < 2; row++) {
		assert_reads(stage, row, alphabets[row]);
		for (int column = 0; column < 40; column++)
			assert_true(stage->image.codes[row][column] >= FIRST_ROM_CODE);
	}
}

static void an_avoided_code_is_drawn_into_a_slot(void **state)
{
	struct stage *stage = *state;
	const bitmap_t division = rom_bitmap(ROM_A00, 0xFD, CELL_HEIGHT_5X8);

	allocator_avoid_code(stage->allocator, 0xFD);
	allocator_avoid_code(stage->allocator, 0xFE);
	stage_write(stage, 0, U"÷");
	stage->frame.cells[0][1] = glyph(division);
	stage->frame.cells[0][2] = (struct cell){ .kind = CELL_ROM_CODE, .rom_code = 0xFD };
	stage->frame.cells[0][3] = (struct cell){ .kind = CELL_ROM_CODE, .rom_code = 0xFE };
	assert_int_equal(stage_place(stage), 0);
	assert_memory_equal(stage->image.codes[0], "\0\0\0 ", 4);
	assert_int_equal(stage_pixels(stage, 0, 0), division);

	for (unsigned i = 0; i < SLOTS_MAX; i++)
		stage->frame.cells[1][i] = stage->frame.cells[1][i + 20] = glyph(picture(i));
	stage->frame.cells[0][1] = cell_of_drawing(division);
	assert_int_equal(stage_place(stage), 1);
	assert_null(memchr(stage->image.codes, 0xFD, sizeof stage->image.codes));
}

static void shared_slots_serve_every_controller(void **state)
{
	struct stage *stage = *state;

	allocator_share_slots(stage->allocator);
	stage_write(stage, 0, U"áéíóú");
	stage_write(stage, 3, U"áčřšž");
	assert_int_equal(stage_place(stage), 1);
	assert_reads(stage, 0, U"áéíóú");
	assert_reads(stage, 3, U"áčřšz");
	assert_memory_equal(stage->image.slots[0], stage->image.slots[1],
			    sizeof stage->image.slots[0]);

	for (unsigned cell = 0; cell < 160; cell++)
		stage->frame.cells[cell / 40][cell % 40] = glyph(picture(cell));
	assert_int_equal(stage_place(stage), 160 - SLOTS_MAX);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		stage_test(a_glyph_is_not_taken_from_a_code_whose_pixels_are_in_doubt),
		stage_test(the_ascii_rom_draws_all_else_itself),
		stage_test(the_cyrillic_rom_shows_all_of_russian_without_a_slot),
		stage_test(an_avoided_code_is_drawn_into_a_slot),
		stage_test(shared_slots_serve_every_controller),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
