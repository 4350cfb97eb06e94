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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_full_20x4_takes_at_most_3054_clocks),
		cmocka_unit_test(both_ends_of_every_row_take_at_most_672_clocks),
		cmocka_unit_test(one_cell_takes_one_transfer_and_no_change_takes_none),
		cmocka_unit_test(twenty_cells_of_one_animated_glyph_take_at_most_10_writes_a_step),
		cmocka_unit_test(controllers_on_gpio_work_side_by_side),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
