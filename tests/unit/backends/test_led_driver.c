/* The registers are written out here afresh, from Seeed's and DFRobot's libraries. */
#include "tests/unit/backends/workbench.h"

static struct workbench bench;

static void wire(enum light_kind light)
{
	workbench_wire(&bench, &(struct setup){ "light", LINK_NATIVE, CONTROLLER_AIP31068,
						SIZE(16, 2), .light = light });
}

static void each_chip_shows_colour_and_brightness_also_after_a_power_cut(void **state)
{
	static const struct {
		enum light_kind kind;
		enum backlight colour;
		int brightness;
		uint8_t registers[LIGHT_REGISTERS];
	} cases[] = {
		{ LIGHT_GROVE,
		  BACKLIGHT_ON,
		  BRIGHTNESS_AS_CONFIGURED,
		  { 0, 0x20, 255, 255, 255, [8] = 0xFF } },
		{ LIGHT_GROVE, BACKLIGHT_RED, 50, { 0, 0x20, 0, 0, 128, [8] = 0xFF } },
		{ LIGHT_GROVE, BACKLIGHT_OFF, 50, { 0, 0x20, [8] = 0xFF } },
		{ LIGHT_DFROBOT, BACKLIGHT_BLUE, 1, { 0, 0x20, 3, 0, 0, [8] = 0xFF } },
		{ LIGHT_GROVE_V5, BACKLIGHT_ON, 100, { [4] = 0x15, [6] = 191, 191, 191 } },
		{ LIGHT_GROVE_V5, BACKLIGHT_YELLOW, 50, { [4] = 0x05, [6] = 95, 95, 0 } },
		{ LIGHT_GROVE_V5, BACKLIGHT_ON, BRIGHTNESS_ZERO, { 0 } },
		{ LIGHT_DFROBOT_V2, BACKLIGHT_CYAN, 20, { 0, 0, 51, 51 } },
	};

	(void)state;
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		wire(cases[i].kind);
		assert_true(backend_traits(&bench.options).dims);
		workbench_open(&bench);
		assert_on(&bench, workbench_try_start(&bench));
		bench.image.backlight = cases[i].colour;
		bench.image.brightness = cases[i].brightness;
		workbench_fill(&bench, 0);
		workbench_draw(&bench);
		assert_memory_equal(bench.board.light, cases[i].registers, LIGHT_REGISTERS);
		assert_int_equal(workbench_draw(&bench).transfers, 0);
		workbench_repair(&bench);
		assert_int_equal(bench.board.counters.light_changes, 0);
		board_harm(&bench.board, HARM_POWER_CUT, 0, 0);
		workbench_repair(&bench);
		assert_memory_equal(bench.board.light, cases[i].registers, LIGHT_REGISTERS);
		assert_int_equal(bench.board.counters.reads, 0);
		workbench_close(&bench);
	}
}

static void a_grove_v5_forgets_what_another_program_left(void **state)
{
	(void)state;
	wire(LIGHT_GROVE_V5);
	bench.board.light[0] = 0x08; /* Asleep. */
	workbench_open(&bench);
	assert_on(&bench, workbench_try_start(&bench));
	assert_int_equal(bench.board.light[0], 0);
	workbench_close(&bench);
}

static void the_wrong_version_names_the_other(void **state)
{
	(void)state;
	wire(LIGHT_GROVE_V5);
	bench.options.i2c.light = LIGHT_GROVE;
	workbench_open(&bench);
	assert_false(workbench_try_start(&bench));
	assert_contains(bench.why.text, "no answer from 0x62");
	assert_contains(bench.why.text, "try light = grove-v5");
	workbench_close(&bench);
}

static void without_the_setting_no_other_address_is_touched(void **state)
{
	(void)state;
	wire(LIGHT_GROVE);
	bench.options.i2c.light = LIGHT_NONE;
	assert_false(backend_traits(&bench.options).dims);
	workbench_open(&bench);
	assert_true(workbench_try_start(&bench));
	workbench_repair(&bench);
	assert_int_equal(bench.board.counters.light_changes, 0);
	workbench_close(&bench);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_chip_shows_colour_and_brightness_also_after_a_power_cut),
		cmocka_unit_test(a_grove_v5_forgets_what_another_program_left),
		cmocka_unit_test(the_wrong_version_names_the_other),
		cmocka_unit_test(without_the_setting_no_other_address_is_touched),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
