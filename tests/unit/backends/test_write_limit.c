/* Adapters that refuse long writes, under the whole driver. */
#include <errno.h>

#include "tests/unit/backends/workbench.h"

static struct workbench bench;

static struct board_counters redraw(int seed)
{
	workbench_fill(&bench, seed);
	return workbench_draw(&bench);
}

static void any_limit_and_any_refusal_give_the_picture_without_a_failure(void **state)
{
	static const struct setup modules[] = {
		{ .name = "backpack" },
		{ "MCP23008", .preset = "adafruit", .bus_khz = 400 },
		{ "both ports of an MCP23017", .preset = "adafruit-plate", .has_8_bits = true },
		{ "AiP31068", LINK_NATIVE, .controller = CONTROLLER_AIP31068 },
	};
	static const int limits[] = { 2, 3, 8, 16, 26, 27, 32, 60, 61, 64, 128 };
	static const int refusals[] = { EINVAL, EIO, EOPNOTSUPP };
	struct dice dice = { 5 };

	(void)state;
	for (size_t i = 0; i < sizeof modules / sizeof *modules; i++) {
		for (size_t j = 0; j < sizeof limits / sizeof *limits; j++) {
			for (size_t k = 0; k < sizeof refusals / sizeof *refusals; k++) {
				struct setup setup = modules[i];

				setup.transfer_max = limits[j];
				setup.refusal = refusals[k];
				workbench_start(&bench, &setup);
				for (int round = 0; round < 3; round++) {
					workbench_shuffle(&bench, &dice);
					workbench_draw(&bench);
					workbench_repair(&bench);
					assert_on(&bench, workbench_shows_image(&bench));
					redraw(round);
				}
				assert_on(&bench, workbench_timing_faults(&bench) == 0);
				workbench_close(&bench);
			}
		}
	}
}

static void once_learnt_the_limit_costs_only_its_extra_addresses(void **state)
{
	static const struct {
		struct setup setup;
		int clocks_max;
	} cases[] = {
		{ { "CP2112", .transfer_max = 61, .refusal = EINVAL }, 3050 },
		{ { "CH341", .transfer_max = 26, .refusal = EIO }, 3100 },
	};

	(void)state;
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		workbench_start(&bench, &cases[i].setup);
		redraw(0);
		const uint64_t clears = bench.board.model.chips[0].clears;

		for (int seed = 1; seed < 4; seed++) {
			workbench_repair(&bench);
			assert_in_range(redraw(seed).clocks, 80 * 36, cases[i].clocks_max);
		}
		assert_int_equal(bench.board.model.chips[0].clears, clears);
		workbench_close(&bench);
	}
}

static void noise_in_the_first_long_write_does_not_shorten_later_ones(void **state)
{
	(void)state;
	workbench_start(&bench, &(struct setup){ .name = "Raspberry Pi" });
	bench.board.settings.fails_in = 100;
	redraw(0);
	assert_int_equal(bench.board.settings.fails_in, 0);
	assert_int_equal(redraw(1).transfers, 3);
	workbench_close(&bench);
}

static void an_adapter_that_refuses_everything_is_an_outage_and_teaches_nothing(void **state)
{
	(void)state;
	for (int refusal = EIO; refusal <= EINVAL; refusal += EINVAL - EIO) {
		workbench_start(&bench, &(struct setup){ "broken", .refusal = refusal });
		bench.board.settings.transfer_max = -1;
		workbench_fill(&bench, 0);
		assert_false(workbench_try_draw(&bench));
		assert_contains(bench.why.text, strerror(refusal));
		bench.board.settings.transfer_max = 0;
		assert_true(workbench_try_start(&bench));
		assert_int_equal(redraw(1).transfers, 3);
		workbench_close(&bench);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_limit_and_any_refusal_give_the_picture_without_a_failure),
		cmocka_unit_test(once_learnt_the_limit_costs_only_its_extra_addresses),
		cmocka_unit_test(noise_in_the_first_long_write_does_not_shorten_later_ones),
		cmocka_unit_test(
			an_adapter_that_refuses_everything_is_an_outage_and_teaches_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
