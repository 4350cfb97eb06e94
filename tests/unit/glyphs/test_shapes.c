#include <limits.h>

#include "daemon/glyphs/builtin.h"
#include "daemon/glyphs/shapes.h"
#include "tests/unit/glyphs/stage.h"

static void bars_are_lit_from_the_left_or_the_bottom(void **state)
{
	(void)state;
	assert_int_equal(shape_hbar(2, 8).bitmap, bitmap_band(0, 8, 0x18));
	assert_int_equal(shape_hbar(4, 11).bitmap, bitmap_band(0, 11, 0x1E));
	assert_int_equal(shape_vbar(3, 8).bitmap, bitmap_band(5, 3, 0x1F));
	assert_int_equal(shape_vbar(3, 11).bitmap, bitmap_band(8, 3, 0x1F));
}

static void bars_are_clamped_between_a_blank_and_the_full_block(void **state)
{
	(void)state;
	assert_int_equal(shape_hbar(INT_MIN, 8).bitmap, 0);
	assert_int_equal(shape_vbar(INT_MIN, 8).bitmap, 0);
	assert_int_equal(shape_hbar(INT_MAX, 8).bitmap, rom_bitmap(ROM_A00, 0xFF, 8));
	assert_int_equal(shape_vbar(INT_MAX, 8).bitmap, rom_bitmap(ROM_A00, 0xFF, 8));
}

static void inverse_letters_are_distinct_and_framed(void **state)
{
	static const char letters[] = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ.:-%";
	const bitmap_t frame = bitmap_band(0, 8, 0x1F) & ~bitmap_band(1, 5, 0x0E);

	(void)state;
	for (const char *letter = letters; *letter; letter++) {
		bitmap_t bitmap = shape_inverse((uint32_t)*letter, 8).bitmap;

		assert_int_equal(bitmap & frame, frame);
		for (const char *other = letters; other < letter; other++)
			assert_int_not_equal(shape_inverse((uint32_t)*other, 8).bitmap, bitmap);
	}
	assert_int_equal(shape_inverse('q', 8).bitmap, shape_inverse('Q', 8).bitmap);
}

static void inverse_leaves_other_characters_plain(void **state)
{
	struct cell cell = shape_inverse(U'ж', 8);

	(void)state;
	assert_int_equal(cell.kind, CELL_CHARACTER);
	assert_int_equal(cell.character, U'ж');
}

/* Shows the text side by side on one controller, two rows at a time, and counts the slots used. */
static int slots_for_big(const char *text, int height, enum rom rom)
{
	struct big_character big;
	struct stage stage;
	int used = 0;

	stage_open(&stage, 40, 2, CELL_HEIGHT_5X8, rom);
	for (int top = 0; top < height; top += 2) {
		for (int i = 0, left = 0; text[i]; i++, left += big.width) {
			assert_true(shape_big((uint32_t)text[i], height, 8, &big));
			for (int row = 0; row < 2; row++)
				memcpy(&stage.frame.cells[row][left], big.cells[top + row],
				       (size_t)big.width * sizeof(struct cell));
		}
		assert_int_equal(stage_place(&stage), 0);
	}
	for (int slot = 0; slot < SLOTS_MAX; slot++)
		used += stage.image.slots[0][slot] != 0;
	allocator_free(stage.allocator);
	return used;
}

static void big_digits_leave_slots_for_other_things(void **state)
{
	(void)state;
	assert_int_equal(slots_for_big("0123456789:.-", 2, ROM_A00), 5);
	assert_int_equal(slots_for_big("0123456789:", 4, ROM_A00), 5);
	assert_int_equal(slots_for_big("0123456789:.-", 2, ROM_ASCII), 7);
	assert_int_equal(slots_for_big("0123456789:.-", 4, ROM_ASCII), 6);
}

static void big_digits_differ_and_have_a_margin_on_both_sides(void **state)
{
	const bitmap_t left_margin = bitmap_band(0, 8, 0x18),
		       right_margin = bitmap_band(0, 8, 0x03);
	bitmap_t seen[10][BIG_HEIGHT_MAX][BIG_WIDTH_MAX];
	struct big_character big;

	(void)state;
	for (int height = 2; height <= 4; height += 2) {
		for (uint32_t digit = 0; digit < 10; digit++) {
			assert_true(shape_big('0' + digit, height, 8, &big));
			assert_int_equal(big.width, 3);
			for (int row = 0; row < BIG_HEIGHT_MAX; row++) {
				assert_int_equal(big.cells[row][0].bitmap & left_margin, 0);
				assert_int_equal(big.cells[row][2].bitmap & right_margin, 0);
				for (int column = 0; column < BIG_WIDTH_MAX; column++)
					seen[digit][row][column] = big.cells[row][column].bitmap;
			}
			for (uint32_t other = 0; other < digit; other++)
				assert_memory_not_equal(seen[digit], seen[other], sizeof seen[0]);
		}
	}
}

static void big_knows_only_its_characters_and_heights(void **state)
{
	struct big_character big;

	(void)state;
	assert_true(shape_big(' ', 4, 8, &big));
	assert_int_equal(big.width, 3);
	assert_int_equal(shape_big_width(':'), 1);
	assert_int_equal(shape_big_width('A'), 0);
	assert_false(shape_big('A', 2, 8, &big));
	assert_false(shape_big(0, 2, 8, &big));
	assert_false(shape_big(0x100 + '1', 2, 8, &big));
	assert_false(shape_big('1', 3, 8, &big));
}

static void the_bell_is_the_one_in_the_manual(void **state)
{
	static const uint8_t rows[] = { 0x04, 0x0E, 0x0E, 0x0E, 0x1F, 0x00, 0x04, 0x00 };
	bitmap_t bitmap;

	(void)state;
	assert_true(builtin_find(span_of("bell"), &bitmap));
	assert_int_equal(bitmap, bitmap_from_rows(rows, 8));
	assert_false(builtin_find(span_of("bel"), &bitmap));
	assert_false(builtin_find(span_of(""), &bitmap));
}

static void every_built_in_has_a_picture_and_a_name_of_its_own(void **state)
{
	const char *name;
	size_t count = 0;
	bitmap_t bitmap;

	(void)state;
	for (; (name = builtin_name(count)); count++) {
		assert_in_range(name[0], 'a', 'z');
		assert_true(builtin_find(span_of(name), &bitmap));
		assert_int_not_equal(bitmap, 0);
		for (size_t other = 0; other < count; other++)
			assert_string_not_equal(builtin_name(other), name);
	}
	assert_int_equal(count, 83);
}

/* One whose glyph's name is misspelled would be missing from the count. */
static void every_listed_emoji_has_its_glyph(void **state)
{
	bitmap_t bitmap;
	int count = 0;

	(void)state;
	for (uint32_t character = 0; character < 0x20000; character++)
		count += builtin_find_emoji(character, &bitmap);
	assert_int_equal(count, 161);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bars_are_lit_from_the_left_or_the_bottom),
		cmocka_unit_test(bars_are_clamped_between_a_blank_and_the_full_block),
		cmocka_unit_test(inverse_letters_are_distinct_and_framed),
		cmocka_unit_test(inverse_leaves_other_characters_plain),
		cmocka_unit_test(big_digits_leave_slots_for_other_things),
		cmocka_unit_test(big_digits_differ_and_have_a_margin_on_both_sides),
		cmocka_unit_test(big_knows_only_its_characters_and_heights),
		cmocka_unit_test(the_bell_is_the_one_in_the_manual),
		cmocka_unit_test(every_built_in_has_a_picture_and_a_name_of_its_own),
		cmocka_unit_test(every_listed_emoji_has_its_glyph),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
