#include "backends/hd44780/charset/font.h"
#include "tests/unit/glyphs/stage.h"

#define FULL_BLOCK bitmap_band(0, CELL_HEIGHT_5X8, CELL_ROW_MASK)

static void ascii_is_its_own_code_unless_the_rom_lacks_it(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Az 9\\~");
	assert_int_equal(stage_place(stage), 0);
	assert_memory_equal(stage->image.codes[0], "Az 9\0\1", 6);
	assert_reads(stage, 0, U"Az 9\\~");
}

static void look_alikes_take_no_slot_yet_read_as_sent(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"АΑAеµμ\u2126Ωアｱ’");
	stage_place(stage);
	assert_memory_equal(stage->image.codes[0], "AAAe\xE4\xE4\xF4\xF4\xB1\xB1'", 11);
	assert_reads(stage, 0, U"АΑAеµμ\u2126Ωアｱ’");
}

static void pixels_decide_what_is_read(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"Bжé");
	stage->frame.cells[0][3] = glyph(picture(1));
	stage_place(stage);
	stage_write(stage, 0, U"АéжЖ");
	assert_reads(stage, 0, U"Bжé▒");
}

static void controls_and_slot_codes_never_reach_the_chip(void **state)
{
	struct stage *stage = *state;

	stage_write(stage, 0, U"\1\n\x7F\x85漢\x110000");
	stage->frame.cells[0][6] = cell_of_character(0);
	stage->frame.cells[0][7] = (struct cell){ .kind = CELL_ROM_CODE, .rom_code = 3 };
	stage->frame.cells[0][8] = (struct cell){ .kind = CELL_ROM_CODE, .rom_code = 0xF4 };
	assert_int_equal(stage_place(stage), 0);
	assert_memory_equal(stage->image.codes[0], "????????\xF4", 9);
	assert_reads(stage, 0, U"????????Ω");
}

static void equal_bitmaps_share_a_slot_and_the_roms_take_none(void **state)
{
	struct stage *stage = *state;
	bitmap_t letter;

	assert_true(font_draw(U'é', ROM_A00, CELL_HEIGHT_5X8, &letter));
	stage_write(stage, 0, U"é");
	stage->frame.cells[0][1] = glyph(letter);
	stage->frame.cells[0][2] = cell_of_drawing(letter);
	stage->frame.cells[0][3] = glyph(FULL_BLOCK);
	stage->frame.cells[0][4] = glyph(0);
	stage->frame.cells[0][5] = glyph(rom_bitmap(ROM_A00, 'Q', CELL_HEIGHT_5X8));
	stage_place(stage);
	assert_memory_equal(stage->image.codes[0], "\0\0\0\xFF Q", 6);
}

static void an_unused_glyph_stays_loaded_until_it_is_the_oldest(void **state)
{
	struct stage *stage = *state;

	for (unsigned i = 0; i < SLOTS_MAX; i++) {
		stage->frame.cells[0][0] = cell_of_drawing(picture(i));
		stage_place(stage);
	}
	stage->frame.cells[0][0] = cell_of_drawing(picture(0));
	stage_place(stage);
	assert_unchanged(stage, slots);

	stage->frame.cells[0][0] = cell_of_drawing(picture(SLOTS_MAX));
	stage_place(stage);
	assert_int_equal(stage->previous.slots[0][stage->image.codes[0][0]], picture(1));
}

static void a_redefined_glyph_changes_only_its_slot(void **state)
{
	struct stage *stage = *state;

	stage_fill(stage, 0, 1, glyph(picture(1)));
	stage_place(stage);
	stage_fill(stage, 0, 1, glyph(picture(2)));
	stage_place(stage);
	assert_unchanged(stage, codes);
	assert_int_equal(stage_pixels(stage, 0, 0), picture(2));
}

static void many_cells_keep_their_slot_though_another_has_the_new_bitmap(void **state)
{
	struct stage *stage = *state;

	stage_fill(stage, 1, 1, glyph(picture(2)));
	stage_place(stage);
	stage_clear(stage);
	for (unsigned i = 1; i <= 2; i++) {
		stage_fill(stage, 0, 20, glyph(picture(i)));
		stage_place(stage);
	}
	assert_unchanged(stage, codes);
}

static void another_glyph_in_the_same_cell_leaves_the_first_loaded(void **state)
{
	struct stage *stage = *state;

	for (unsigned i = 0; i < 3; i++) {
		stage->frame.cells[0][0] = glyph(picture(i % 2));
		stage->frame.cells[0][0].glyph = 1 + i % 2;
		stage_place(stage);
	}
	assert_unchanged(stage, slots);
}

static void an_animation_keeps_its_slot_at_every_kind_of_step(void **state)
{
	const bitmap_t steps[] = { picture(1), 0, FULL_BLOCK, picture(2), picture(1) };
	struct stage *stage = *state;

	stage_fill(stage, 1, 1, glyph(picture(2)));
	stage_fill(stage, 0, 20, step(7, 0));
	stage_place(stage);
	for (size_t i = 0; i < COUNT_OF(steps); i++) {
		stage_fill(stage, 0, 20, step(7, steps[i]));
		stage_place(stage);
		assert_unchanged(stage, codes);
		assert_int_equal(stage_pixels(stage, 19, 0), steps[i]);
		assert_int_equal(stage_pixels(stage, 0, 1), picture(2));
	}
}

static void an_animation_that_is_defined_again_keeps_its_slot(void **state)
{
	struct stage *stage = *state;

	for (unsigned i = 1; i <= 2; i++) {
		stage_fill(stage, 0, 3, step(i, picture(i)));
		stage_place(stage);
	}
	assert_unchanged(stage, codes);
}

static struct cell random_cell(struct dice *dice, const bitmap_t *pool, uint32_t variety,
			       uint32_t time)
{
	static const char32_t letters[] = U"\\éЖał€Аä~ガ";
	uint32_t choice = dice_roll(dice, variety);

	switch (dice_roll(dice, 4)) {
	case 0:
		return cell_of_character(letters[choice]);
	case 1:
		return cell_of_drawing(pool[choice]);
	case 2:
		return glyph(pool[choice]);
	default:
		return step(choice, pool[(choice * time + time / 3) % variety]);
	}
}

static bitmap_t wanted_pixels(const struct stage *stage, struct cell cell)
{
	if (cell.kind == CELL_CHARACTER)
		assert_true(font_draw(cell.character == U'А' ? 'A' : cell.character, stage->rom,
				      stage->geometry.cell_height, &cell.bitmap));
	return cell.bitmap;
}

static size_t add_distinct(bitmap_t *set, size_t count, bitmap_t bitmap)
{
	for (size_t i = 0; i < count; i++)
		if (set[i] == bitmap)
			return count;
	set[count] = bitmap;
	return count + 1;
}

/* Returns the number of bitmaps that are not exact, which must be none if there are few enough. */
static size_t check_controller(const struct stage *stage, int controller, const bitmap_t *in_rom,
			       size_t rom_count)
{
	bitmap_t known[0x100 + 80], wrong[80];
	size_t known_count = rom_count, wrong_count = 0;

	memcpy(known, in_rom, rom_count * sizeof(bitmap_t));
	for (int cell = 0; cell < stage->geometry.rows * stage->geometry.columns; cell++) {
		int row = cell / stage->geometry.columns, column = cell % stage->geometry.columns;
		bitmap_t wanted = wanted_pixels(stage, stage->frame.cells[row][column]);

		if (geometry_locate(&stage->geometry, column, row).controller != controller)
			continue;
		known_count = add_distinct(known, known_count, wanted);
		if (stage_pixels(stage, column, row) != wanted)
			wrong_count = add_distinct(wrong, wrong_count, wanted);
	}
	assert_int_equal(wrong_count > 0,
			 known_count - rom_count > (size_t)geometry_slots(&stage->geometry));
	return wrong_count;
}

/* Returns the number of frames that were over the limit. */
static int play_random_frames(struct stage *stage, struct dice *dice, uint32_t frame_count)
{
	bitmap_t pool[10] = { 0, FULL_BLOCK }, in_rom[0x100];
	size_t rom_count = 0;
	int over_count = 0;

	for (unsigned i = 2; i < COUNT_OF(pool); i++)
		pool[i] = picture(i);
	for (unsigned code = FIRST_ROM_CODE; code <= UINT8_MAX; code++)
		in_rom[rom_count++] =
			rom_bitmap(stage->rom, (uint8_t)code, stage->geometry.cell_height);

	for (uint32_t time = 0; time < frame_count; time++) {
		uint32_t variety = COUNT_OF(pool) - dice_roll(dice, 4) * dice_roll(dice, 4);
		struct dice layout = { time / 4 }; /* Some frames leave the cells where they are. */
		size_t wrong_count = 0;
		int degraded;

		stage_clear(stage);
		for (int i = 0; i < 28 * stage->geometry.controllers; i++) {
			uint32_t row = dice_roll(&layout, (uint32_t)stage->geometry.rows);
			uint32_t column = dice_roll(&layout, (uint32_t)stage->geometry.columns);

			stage->frame.cells[row][column] = random_cell(&layout, pool, variety, time);
		}
		degraded = stage_place(stage);
		for (int controller = 0; controller < stage->geometry.controllers; controller++)
			wrong_count += check_controller(stage, controller, in_rom, rom_count);
		assert_int_equal(degraded, wrong_count);
		over_count += degraded > 0;

		if (dice_roll(dice, 2)) {
			assert_int_equal(stage_place(stage), degraded);
			assert_unchanged(stage, codes);
			assert_unchanged(stage, slots);
		}
	}
	return over_count;
}

static void every_pixel_is_exact_whenever_the_bitmaps_fit(void **state)
{
	static const int sizes[][3] = { { 16, 2, 8 }, { 20, 4, 8 }, { 40, 4, 8 }, { 16, 1, 11 } };
	struct dice dice = { 3 };
	struct stage stage;

	(void)state;
	for (size_t i = 0; i < 2 * COUNT_OF(sizes); i++) {
		const int *size = sizes[i / 2];

		stage_open(&stage, size[0], size[1], size[2], i % 2 ? ROM_A02 : ROM_A00);
		assert_in_range(play_random_frames(&stage, &dice, 600), 50, 550);
		allocator_free(stage.allocator);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		stage_test(ascii_is_its_own_code_unless_the_rom_lacks_it),
		stage_test(look_alikes_take_no_slot_yet_read_as_sent),
		stage_test(pixels_decide_what_is_read),
		stage_test(controls_and_slot_codes_never_reach_the_chip),
		stage_test(equal_bitmaps_share_a_slot_and_the_roms_take_none),
		stage_test(an_unused_glyph_stays_loaded_until_it_is_the_oldest),
		stage_test(a_redefined_glyph_changes_only_its_slot),
		stage_test(many_cells_keep_their_slot_though_another_has_the_new_bitmap),
		stage_test(another_glyph_in_the_same_cell_leaves_the_first_loaded),
		stage_test(an_animation_keeps_its_slot_at_every_kind_of_step),
		stage_test(an_animation_that_is_defined_again_keeps_its_slot),
		cmocka_unit_test(every_pixel_is_exact_whenever_the_bitmaps_fit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
