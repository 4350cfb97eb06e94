#include "daemon/glyphs/shapes.h"
#include "tests/unit/glyphs/stage.h"

static void show_pictures(struct stage *stage, int row, unsigned count)
{
	for (unsigned i = 0; i < count; i++)
		stage->frame.cells[row][i] = glyph(picture(i));
}

static void the_ninth_letter_shows_as_its_base_letter(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"áéíóúčřšž");
	stage_write(stage, 2, U"ž");
	assert_int_equal(stage_place(stage), 1);
	assert_reads(stage, 0, U"áéíóúčřšz");
	assert_reads(stage, 2, U"ž");
}

static void the_rarest_newcomer_loses(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"áéíóúčřšžž");
	stage_place(stage);
	assert_reads(stage, 0, U"áéíóúčřsžž");
}

static void glyphs_come_before_drawings_and_drawings_before_letters(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"éééé");
	stage_place(stage);
	stage->frame.cells[0][4] = shape_inverse('k', CELL_HEIGHT_5X8);
	show_pictures(stage, 1, 7);
	assert_int_equal(stage_place(stage), 1);
	assert_reads(stage, 0, U"eeee▒");

	show_pictures(stage, 1, 8);
	assert_int_equal(stage_place(stage), 2);
	assert_reads(stage, 0, U"eeeek");
	assert_int_equal(stage_pixels(stage, 7, 1), picture(7));
}

static void a_stand_in_looks_like_its_character(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Łøß€\\“ガ≠ẞヰ");
	show_pictures(stage, 1, 8);
	stage_place(stage);
	assert_reads(stage, 0, U"LoβE/\"ｶ#Sｲ");
}

static void a_letter_that_nothing_resembles_is_not_passed_off_as_another(void **state)
{
	struct stage stage;

	(void)state;
	stage_open(&stage, 40, 2, CELL_HEIGHT_5X8, ROM_ASCII);
	stage_write(&stage, 0, U"カキДЯΨΛ");
	show_pictures(&stage, 1, 8);
	stage_place(&stage);
	assert_reads(&stage, 0, U"??????");
	allocator_free(stage.allocator);
}

static void a_picture_falls_to_the_nearest_in_rom_or_in_a_slot(void **state)
{
	struct stage *stage = *state;

	show_pictures(stage, 0, 8);
	stage->frame.cells[1][0] = glyph(picture(5) ^ 2);
	stage->frame.cells[1][1] = glyph(rom_bitmap(ROM_A00, 'W', CELL_HEIGHT_5X8) ^ 4);
	assert_int_equal(stage_place(stage), 2);
	assert_int_equal(stage_pixels(stage, 0, 1), picture(5));
	assert_int_equal(stage->image.codes[1][1], 'W');
}

/* From column 10, and from the top row. */
static void show_big_digits(struct stage *stage, int height)
{
	struct big_character big;

	for (uint32_t digit = 0; digit < 10; digit++) {
		assert_true(shape_big('0' + digit, height, CELL_HEIGHT_5X8, &big));
		for (int row = 0; row < height; row++)
			memcpy(&stage->frame.cells[row][10 + 3 * digit], big.cells[row],
			       sizeof big.cells[row]);
	}
}

static bool is_big_zero_coarse(const struct stage *stage, int row)
{
	return stage->image.codes[row][10] == 0xFF;
}

static void big_digits_turn_coarse_on_all_controllers_before_a_glyph_is_lost(void **state)
{
	struct stage *stage = *state;

	for (int height = 2; height <= 4; height += 2) {
		const unsigned most_glyphs = height == 2 ? 5 : 6;

		for (unsigned count = 0; count <= most_glyphs; count++) {
			stage_clear(stage);
			show_big_digits(stage, height);
			show_pictures(stage, 0, count);
			assert_int_equal(stage_place(stage), 0);
			for (int row = 0; row < height; row++)
				assert_int_equal(is_big_zero_coarse(stage, row),
						 count > most_glyphs - 2);
		}
		stage_clear(stage);
		stage_place(stage);
	}
}

static void big_digits_settle_beside_a_bar_that_needs_a_slot_now_and_then(void **state)
{
	struct stage *stage = *state;

	show_big_digits(stage, 2);
	show_pictures(stage, 0, 3);
	for (int turn = 0; turn < 10; turn++) {
		stage->frame.cells[1][0] = shape_hbar(turn % 2 ? CELL_WIDTH : 2, CELL_HEIGHT_5X8);
		assert_int_equal(stage_place(stage), 0);
		assert_int_equal(is_big_zero_coarse(stage, 0), turn != 1);
	}
	stage_clear(stage);
	show_big_digits(stage, 2);
	stage_place(stage);
	assert_false(is_big_zero_coarse(stage, 0));
}

static void a_scrolling_letter_never_loses_its_slot_in_view(void **state)
{
	static const char32_t text[] = U"áéíóúčřšžťďňůýěàèììììòùâêîôûąęćń"
				       U"śźżőűāēīōūģķļņáéíóúčřšžťďňůýěàè";
	bool was_exact[COUNT_OF(text)] = { false };
	struct stage *stage = *state;

	for (size_t start = 0; text[start]; start++) {
		stage_write(stage, 0, text + start);
		stage_place(stage);
		for (size_t i = start; text[i] && i < start + 40; i++) {
			bool is_exact = stage_read(stage, (int)(i - start), 0) == text[i];

			assert_true(is_exact || !was_exact[i]);
			was_exact[i] = is_exact;
		}
	}
	assert_true(was_exact[COUNT_OF(text) - 2]);
}

static void nothing_still_flickers_beside_an_animation(void **state)
{
	const bitmap_t steps[] = { 0, picture(8), picture(0), picture(9) ^ 2 };
	struct stage *stage = *state;

	show_pictures(stage, 1, 10);
	for (size_t i = 0; i < 2 * COUNT_OF(steps); i++) {
		stage_fill(stage, 0, 1, step(1, steps[i % COUNT_OF(steps)]));
		stage_place(stage);
		assert_int_equal(stage_pixels(stage, 0, 0), steps[i % COUNT_OF(steps)]);
		if (i > 0)
			assert_unchanged(stage, codes);
		for (int column = 0; column < 10; column++)
			assert_int_not_equal(stage->image.codes[1][column],
					     stage->image.codes[0][0]);
	}
}

static void a_glyph_that_is_redefined_over_the_limit_stays_exact(void **state)
{
	struct stage *stage = *state;

	show_pictures(stage, 1, 8);
	stage_place(stage);
	stage_fill(stage, 0, 5, glyph(picture(20)));
	stage_place(stage);
	stage->frame.cells[1][7] = glyph(picture(21));
	assert_int_equal(stage_place(stage), 1);
	assert_int_equal(stage_pixels(stage, 7, 1), picture(21));
}

static void an_animation_gives_up_its_slot_if_that_makes_all_exact(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"áéíóúčřš");
	stage_fill(stage, 1, 20, step(1, 0));
	assert_int_equal(stage_place(stage), 0);
	assert_reads(stage, 0, U"áéíóúčřš");
	assert_int_equal(stage->image.codes[1][0], ' ');
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		stage_test(the_ninth_letter_shows_as_its_base_letter),
		stage_test(the_rarest_newcomer_loses),
		stage_test(glyphs_come_before_drawings_and_drawings_before_letters),
		stage_test(a_stand_in_looks_like_its_character),
		cmocka_unit_test(a_letter_that_nothing_resembles_is_not_passed_off_as_another),
		stage_test(a_picture_falls_to_the_nearest_in_rom_or_in_a_slot),
		stage_test(big_digits_turn_coarse_on_all_controllers_before_a_glyph_is_lost),
		stage_test(big_digits_settle_beside_a_bar_that_needs_a_slot_now_and_then),
		stage_test(a_scrolling_letter_never_loses_its_slot_in_view),
		stage_test(nothing_still_flickers_beside_an_animation),
		stage_test(a_glyph_that_is_redefined_over_the_limit_stays_exact),
		stage_test(an_animation_gives_up_its_slot_if_that_makes_all_exact),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
