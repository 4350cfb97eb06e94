#include "tests/unit/backends/workbench.h"

static const struct setup backpack = { .name = "20x4" };

static struct workbench bench;

/* What a frame costs depends on where the last one left the address counter. */
static void leave_counter_after(int cell)
{
	bench.image.codes[cell / 20][cell % 20] ^= 0x80;
	workbench_draw(&bench);
}

static void a_full_20x4_takes_at_most_3054_clocks(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	for (int cell = 0; cell < 80; cell++) {
		leave_counter_after(cell);
		if (cell % 4 == 0)
			workbench_repair(&bench);
		workbench_fill(&bench, cell);
		const struct board_counters cost = workbench_draw(&bench);

		assert_in_range(cost.clocks, 80 * 36, 3054);
		assert_int_equal(cost.transfers, 3);
	}
	workbench_close(&bench);
}

static void both_ends_of_every_row_take_at_most_672_clocks(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	for (int cell = 0; cell < 80; cell++) {
		leave_counter_after(cell);
		for (int row = 0; row < 4; row++) {
			bench.image.codes[row][0] ^= 1;
			bench.image.codes[row][19] ^= 1;
		}
		assert_in_range(workbench_draw(&bench).clocks, 8 * 36, 672);
	}
	workbench_close(&bench);
}

static void one_cell_takes_one_transfer_and_no_change_takes_none(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	bench.image.codes[2][7] = 'x';
	const struct board_counters cost = workbench_draw(&bench);

	assert_int_equal(cost.transfers, 1);
	assert_int_equal(cost.writes, 2);
	assert_int_equal(workbench_draw(&bench).transfers, 0);
	workbench_close(&bench);
}

static void twenty_cells_of_one_animated_glyph_take_at_most_10_writes_a_step(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	memset(bench.image.codes[1], 5, 20);
	for (unsigned step = 1; step < 20; step++) {
		if (step % 10 == 0) {
			bench.image.cursor = (struct cursor){ CURSOR_BLOCK, 4, 3 };
			workbench_draw(&bench);
		}
		bench.image.slots[0][5] = bitmap_band(0, 8, step);
		const struct board_counters cost = workbench_draw(&bench);

		if (step > 1)
			assert_in_range(cost.writes, 8, 10);
	}
	workbench_close(&bench);
}

/* Setting lines takes a microsecond here. The time runs until the last byte has been stored. */
static void controllers_on_gpio_work_side_by_side(void **state)
{
	(void)state;
	for (int columns = 40; columns <= 80; columns += 40) {
		const struct setup setup = { "GPIO", LINK_GPIO, SIZE(columns, 4) };

		workbench_start(&bench, &setup);
		bench.board.settings.call_ns = MICROSECONDS(1);
		for (int seed = 0; seed < 3; seed++) {
			workbench_repair(&bench);
			workbench_fill(&bench, seed);
			const struct board_counters cost = workbench_draw(&bench);
			const int64_t took_ns =
				cost.last_change_ns - cost.first_write_ns + MICROSECONDS(61);

			assert_in_range(took_ns, MICROSECONDS(80 * 61),
					MICROSECONDS(80 * 61) * 115 / 100);
		}
		assert_int_equal(workbench_timing_faults(&bench), 0);
		workbench_close(&bench);
	}
}

static void blank_but_for(const char *word, int row)
{
	memset(bench.image.codes, BLANK_CODE, sizeof bench.image.codes);
	memcpy(bench.image.codes[row], word, strlen(word));
}

static uint64_t clears(void)
{
	return bench.board.model.chips[0].clears;
}

static void a_blank_20x4_with_one_word_takes_at_most_500_clocks(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	for (int row = 0; row < 4; row++) {
		workbench_fill(&bench, row);
		workbench_draw(&bench);
		blank_but_for("goodnight", row);
		const struct board_counters cost = workbench_draw(&bench);

		assert_in_range(cost.clocks, 11 * 36, 500);
		assert_int_equal(cost.writes,
				 11); /* Clear, an address even for the first cell, the word. */
	}
	assert_int_equal(workbench_timing_faults(&bench), 0);
	workbench_close(&bench);
}

/* These hold the figures of the default settings, where the bus's speed may be unknown. */
static void a_bus_of_unknown_speed_pays_no_more_than_stated(void **state)
{
	(void)state;
	workbench_start(&bench, &(struct setup){ "unknown speed", .hides_bus_khz = true });
	workbench_fill(&bench, 0);
	workbench_draw(&bench);
	workbench_fill(&bench, 1);
	assert_in_range(workbench_draw(&bench).clocks, 80 * 54 - 54, 4337);
	bench.board.counters.clocks = 0;
	workbench_repair(&bench);
	assert_in_range(bench.board.counters.clocks, 80 * 54, 5700);
	blank_but_for("night", 1);
	assert_in_range(workbench_draw(&bench).clocks, 7 * 36, 500);
	workbench_close(&bench);
}

static void one_cell_that_stays_rules_out_clear(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	for (int code = 0; code <= 'x'; code += 'x') {
		workbench_fill(&bench, 0);
		bench.image.codes[3][19] = (uint8_t)code;
		workbench_draw(&bench);
		blank_but_for("", 0);
		bench.image.codes[3][19] = (uint8_t)code;
		workbench_draw(&bench);
		assert_int_equal(clears(), 1);
	}
	workbench_close(&bench);
}

static void only_the_controller_that_is_blanked_is_cleared(void **state)
{
	(void)state;
	workbench_start(&bench, &(struct setup){ "4x40", SIZE(40, 4) });
	workbench_fill(&bench, 0);
	workbench_draw(&bench);
	memset(&bench.image.codes[2], BLANK_CODE, 2 * sizeof *bench.image.codes);
	assert_int_equal(workbench_draw(&bench).writes, 1);
	assert_int_equal(clears(), 1);
	workbench_close(&bench);
}

/* From the start of drawing until the controller is idle again. */
static int64_t time_of_frame_ns(void)
{
	const int64_t began_ns = timing_now_ns() + MILLISECONDS(10);

	workbench_draw(&bench);
	return bench.board.model.chips[0].busy_until_ns - began_ns;
}

/* Writing a letter costs the same as writing a blank, and never allows Clear. */
static void clear_is_chosen_only_where_it_is_quicker(void **state)
{
	static const struct setup buses[] = {
		{ "100 kHz", SIZE(40, 2) },
		{ "400 kHz", SIZE(40, 2), .bus_khz = 400 },
		{ "GPIO", LINK_GPIO, SIZE(40, 2) },
		{ "AiP31068", LINK_NATIVE, .controller = CONTROLLER_AIP31068, SIZE(40, 2) },
		{ "WS0010", LINK_GPIO, .controller = CONTROLLER_WS0010, SIZE(40, 2) },
	};

	(void)state;
	for (size_t i = 0; i < sizeof buses / sizeof *buses; i++) {
		workbench_start(&bench, &buses[i]);
		leave_counter_after(19);
		leave_counter_after(19);
		for (size_t cells = 1; cells <= 40; cells++) {
			memset(bench.image.codes[1], 'x', cells);
			const int64_t writing_ns = time_of_frame_ns();

			memset(bench.image.codes[1], BLANK_CODE, cells);
			assert_on(&bench, time_of_frame_ns() <= writing_ns * 101 / 100);
		}
		assert_on(&bench, clears() > 1);
		workbench_close(&bench);
	}
}

static void the_first_cell_after_a_start_gets_an_address(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	bench.image.codes[0][0] = 'x';
	assert_int_equal(workbench_draw(&bench).writes, 2);
	workbench_close(&bench);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_full_20x4_takes_at_most_3054_clocks),
		cmocka_unit_test(both_ends_of_every_row_take_at_most_672_clocks),
		cmocka_unit_test(one_cell_takes_one_transfer_and_no_change_takes_none),
		cmocka_unit_test(twenty_cells_of_one_animated_glyph_take_at_most_10_writes_a_step),
		cmocka_unit_test(controllers_on_gpio_work_side_by_side),
		cmocka_unit_test(a_blank_20x4_with_one_word_takes_at_most_500_clocks),
		cmocka_unit_test(a_bus_of_unknown_speed_pays_no_more_than_stated),
		cmocka_unit_test(one_cell_that_stays_rules_out_clear),
		cmocka_unit_test(only_the_controller_that_is_blanked_is_cleared),
		cmocka_unit_test(clear_is_chosen_only_where_it_is_quicker),
		cmocka_unit_test(the_first_cell_after_a_start_gets_an_address),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
