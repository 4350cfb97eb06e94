#include "backends/serial/matrix_orbital_planner.h"
#include "tests/unit/unit.h"

enum { COLUMNS = 40, ROWS = 4, BLANK = ' ' };

static const struct geometry geometry = { .columns = COLUMNS, .rows = ROWS };

/* What a module holds, in the form of an image, and where its next character goes. */
struct glass {
	struct image image;
	int column, row;
};

/* A ROM code and a bitmap can never be equal in this form. */
static bitmap_t look_of(const struct image *image, int column, int row)
{
	const uint8_t code = image->codes[row][column];

	return code < SLOTS_MAX ? image->slots[0][code] : ~(bitmap_t)code;
}

/* Returns how many bytes the character or command has. */
static size_t obey(struct glass *glass, const uint8_t *bytes)
{
	if (bytes[0] != COMMAND_PREFIX) {
		assert_in_range(glass->column, 0, COLUMNS - 1);
		glass->image.codes[glass->row][glass->column++] = bytes[0];
		return 1;
	}
	if (bytes[1] == ORBITAL_GO_TO) {
		glass->column = bytes[2] - 1;
		glass->row = bytes[3] - 1;
		return ORBITAL_GO_TO_SIZE;
	}
	if (bytes[1] == ORBITAL_DEFINE_GLYPH) {
		glass->image.slots[0][bytes[2]] = bitmap_from_rows(bytes + 3, CELL_HEIGHT_5X8);
		return 2 + ORBITAL_ARGUMENTS_MAX;
	}
	assert_int_equal(bytes[1], ORBITAL_CLEAR);
	memset(glass->image.codes, BLANK, sizeof glass->image.codes);
	glass->column = glass->row = 0;
	return 2;
}

static bool is_between(const struct image *now, const struct image *old, const struct image *new)
{
	for (int row = 0; row < ROWS; row++) {
		for (int column = 0; column < COLUMNS; column++) {
			const bitmap_t look = look_of(now, column, row);
			const bitmap_t before = look_of(old, column, row);
			const bitmap_t after = look_of(new, column, row);
			const bool may_be_blank =
				old->codes[row][column] != new->codes[row][column];

			if (look != before && look != after &&
			    !(may_be_blank && now->codes[row][column] == BLANK))
				return false;
		}
	}
	return true;
}

static void change_at_random(struct image *image, struct dice *dice)
{
	const uint32_t rarity = 1 + dice_roll(dice, 3) * 10, blanks = dice_roll(dice, 2) * 200;

	for (int slot = 0; slot < SLOTS_MAX; slot++)
		if (dice_roll(dice, 3) == 0)
			image->slots[0][slot] = 1 + dice_roll(dice, 1000);
	for (int row = 0; row < ROWS; row++) {
		for (int column = 0; column < COLUMNS; column++) {
			const uint32_t choice = dice_roll(dice, 12 + blanks);

			if (dice_roll(dice, rarity) == 0)
				image->codes[row][column] = choice < SLOTS_MAX ? (uint8_t)choice
							    : choice < 12 ? (uint8_t)('a' + choice)
									  : BLANK;
		}
	}
}

static void no_cell_ever_shows_a_glyph_that_is_meant_for_another(void **state)
{
	struct orbital_shadow shadow;
	struct glass glass = { 0 };
	struct dice dice = { 13 };

	(void)state;
	orbital_plan_start(&shadow, &geometry, &(struct orbital_output){ 0 });
	memset(glass.image.codes, BLANK, sizeof glass.image.codes);
	for (int round = 0, part = 0; round < 300; round++) {
		const struct image old = glass.image;
		struct image new = old;
		struct orbital_output output = { 0 };

		if (round % 3)
			change_at_random(&new, &dice);
		else
			part = orbital_distrust(&shadow, part);
		shadow.cursor = CURSOR_OFF; /* The system tests follow the cursor. */
		orbital_plan_draw(&shadow, &new, &output);
		for (size_t at = 0; at < output.count;) {
			at += obey(&glass, output.bytes + at);
			assert_true(is_between(&glass.image, &old, &new));
		}
		assert_true(is_between(&glass.image, &new, &new));
	}
}

static void codes_that_the_module_would_obey_are_not_sent(void **state)
{
	struct orbital_shadow shadow;
	struct orbital_output output = { 0 };
	struct image image = { 0 };

	(void)state;
	orbital_plan_start(&shadow, &geometry, &(struct orbital_output){ 0 });
	shadow.glyphs[5] = 0;
	memset(image.codes, BLANK, sizeof image.codes);
	memcpy(image.codes[0], (const uint8_t[]){ COMMAND_PREFIX, ORBITAL_CLEAR, '\r' }, 3);
	orbital_plan_draw(&shadow, &image, &output);
	assert_int_equal(output.count, 3);
	assert_memory_equal(output.bytes, "?X\x05", 3);
}

static void a_repair_hides_the_cursor_before_it_moves_it(void **state)
{
	const struct geometry narrow = { .columns = 8, .rows = 2 };
	struct image image = { .cursor = { CURSOR_UNDERLINE, 3, 1 } };
	struct orbital_shadow shadow;
	int part = 0, writing_parts = 0;

	(void)state;
	memset(image.codes, BLANK, sizeof image.codes);
	image.codes[0][0] = 0;
	image.codes[0][1] = 2;
	orbital_plan_start(&shadow, &narrow, &(struct orbital_output){ 0 });
	orbital_plan_draw(&shadow, &image, &(struct orbital_output){ 0 });
	do {
		struct orbital_output output = { 0 };

		part = orbital_distrust(&shadow, part);
		orbital_plan_draw(&shadow, &image, &output);
		assert_int_equal(shadow.cursor, CURSOR_UNDERLINE);
		if (output.count == ORBITAL_GO_TO_SIZE) /* It only tells the cursor where it is. */
			continue;
		assert_int_equal(output.bytes[1], ORBITAL_UNDERLINE_OFF);
		writing_parts++;
	} while (part);
	assert_int_equal(writing_parts, 4); /* Two glyphs and two rows. */
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_cell_ever_shows_a_glyph_that_is_meant_for_another),
		cmocka_unit_test(codes_that_the_module_would_obey_are_not_sent),
		cmocka_unit_test(a_repair_hides_the_cursor_before_it_moves_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
