#include <errno.h>
#include <grp.h>
#include <linux/i2c.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/unit/backends/workbench.h"

static const struct setup backpack = { .name = "backpack" };
static const struct setup plate = { "plate", .preset = "adafruit-plate", SIZE(16, 2) };
static const struct setup oled = { "US2066", LINK_NATIVE, .controller = CONTROLLER_US2066,
				   .layout = LAYOUT_KS0073 };

static struct workbench bench;

static void assert_no_opening(const char *cause)
{
	assert_null(backend_open(&bench.options, &bench.why));
	assert_contains(bench.why.text, "/dev/i2c-1");
	assert_contains(bench.why.text, cause);
	assert_int_equal(bench.board.counters.transfers, 0);
	workbench_close(&bench);
}

static void an_adapter_that_cannot_be_used_names_the_fix(void **state)
{
	(void)state;
	workbench_wire(&bench, &backpack);
	bench.board.settings.is_node_gone = true;
	assert_no_opening("modprobe i2c-dev");

	workbench_wire(&bench, &backpack);
	bench.board.settings.open_error = EACCES;
	assert_no_opening("add the user to");

	workbench_wire(&bench, &backpack);
	bench.board.settings.is_claimed = true;
	assert_no_opening("a kernel driver holds it");

	workbench_wire(&bench, &plate);
	bench.board.settings.functions = I2C_FUNC_SMBUS_BYTE;
	assert_no_opening("no kind of write");
}

/* A real file, which its owner may not open but its group may. Root may open anything. */
static void a_refusal_names_the_group_to_join(void **state)
{
	enum { SOME_GROUP = 1, NOBODY = 65534 };
	const uid_t user = geteuid();
	const gid_t group = user ? getegid() : SOME_GROUP;
	char *path = bench.options.i2c.device;

	(void)state;
	if (!group || !getgrgid(group))
		skip();
	workbench_wire(&bench, &backpack);
	snprintf(path, DEVICE_PATH_SIZE, "/tmp/lcdmux-XXXXXX");
	const int file = mkstemp(path);

	assert_int_equal(fchown(file, user, group), 0);
	assert_int_equal(fchmod(file, S_IRGRP | S_IWGRP), 0);
	assert_int_equal(seteuid(user ? user : NOBODY), 0);
	bench.backend = backend_open(&bench.options, &bench.why);
	assert_int_equal(seteuid(user), 0);
	unlink(path);
	close(file);
	assert_null(bench.backend);
	assert_contains(bench.why.text, "add the user to the group");
	assert_contains(strchr(bench.why.text, '"'), getgrgid(group)->gr_name);
	workbench_close(&bench);
}

static void silence_names_the_other_usual_address_without_probing_it(void **state)
{
	static const struct {
		struct setup setup;
		uint8_t address;
		const char *advice;
	} cases[] = {
		{ { .name = "PCF8574" }, 0x27, "try address = 0x3F" },
		{ { .name = "PCF8574A" }, 0x3F, "try address = 0x27" },
		{ { "MCP23008", .preset = "adafruit" }, 0x27, "try address = 0x20" },
		{ { .name = "38 in decimal" }, 38, "try address = 0x38 if i2cdetect shows 38" },
		{ { "21 in decimal", .preset = "adafruit" }, 21, "try address = 0x21 if" },
		{ { "no MCP is at 0x38", .preset = "adafruit" }, 38, "try address = 0x20" },
		{ { "US2066", LINK_NATIVE, .controller = CONTROLLER_US2066 }, 0x3C, "= 0x3D" },
	};

	(void)state;
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		workbench_wire(&bench, &cases[i].setup);
		bench.board.options.i2c.address = 0x50;
		bench.options.i2c.address = cases[i].address;
		workbench_open(&bench);
		assert_false(workbench_try_start(&bench));
		assert_contains(bench.why.text, cases[i].advice);
		assert_int_equal(bench.board.counters.transfers, 1);
		assert_int_equal(bench.board.counters.reads, 0);
		workbench_close(&bench);
	}
}

static int64_t clocks_of_a_redraw(int64_t device_tree_hz)
{
	workbench_wire(&bench, &(struct setup){ "backpack", .hides_bus_khz = true });
	bench.board.settings.device_tree_hz = device_tree_hz;
	workbench_open(&bench);
	assert_true(workbench_try_start(&bench));
	workbench_fill(&bench, 0);
	const int64_t clocks = workbench_draw(&bench).clocks;

	workbench_close(&bench);
	return clocks;
}

static void the_device_tree_spares_a_slow_bus_its_padding(void **state)
{
	(void)state;
	assert_in_range(clocks_of_a_redraw(100000), 80 * 36, 3054);
	assert_in_range(clocks_of_a_redraw(400000), 79 * 54, 82 * 54);
	assert_int_equal(clocks_of_a_redraw(0), clocks_of_a_redraw(400000));
}

static void contrast_spans_each_controllers_range(void **state)
{
	static const struct {
		enum controller_kind controller;
		int percent, level;
	} cases[] = {
		{ CONTROLLER_ST7032, 0, 0 },	{ CONTROLLER_ST7032, 60, 38 },
		{ CONTROLLER_ST7032, 100, 63 }, { CONTROLLER_US2066, 50, 128 },
		{ CONTROLLER_US2066, 47, 120 }, { CONTROLLER_US2066, 100, 255 },
	};

	(void)state;
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		workbench_wire(&bench, &(struct setup){ "native", LINK_NATIVE,
							.controller = cases[i].controller });
		bench.options.contrast_percent = cases[i].percent;
		workbench_open(&bench);
		assert_true(workbench_try_start(&bench));
		workbench_fill(&bench, 0);
		assert_int_equal(workbench_draw(&bench).reads, 0);
		assert_int_equal(bench.board.model.chips[0].contrast, cases[i].level);
		workbench_close(&bench);
	}
}

static void a_us2066_starts_from_within_its_oled_instructions(void **state)
{
	static const uint8_t leftovers[] = { 0x2A, 0x79, 0x81 };

	(void)state;
	for (size_t count = 1; count <= sizeof leftovers; count++) {
		workbench_wire(&bench, &oled);
		for (size_t i = 0; i < count; i++)
			board_harm(&bench.board, HARM_STRAY_INSTRUCTION, 0, leftovers[i]);
		workbench_open(&bench);
		assert_true(workbench_try_start(&bench));
		workbench_fill(&bench, 0);
		workbench_draw(&bench);
		assert_true(bench.board.model.chips[0].has_four_lines);
		workbench_close(&bench);
	}
}

static bool read_buttons(uint32_t *held)
{
	struct transport *transport = driver_transport(bench.backend);

	return transport->ops->read_buttons(transport, held, &bench.why);
}

static void a_plate_that_lost_power_presses_no_button(void **state)
{
	uint32_t held;

	(void)state;
	workbench_start(&bench, &plate);
	for (uint32_t pins = 0; pins < 32; pins++) {
		bench.board.settings.grounded_pins = pins;
		assert_true(read_buttons(&held));
		assert_int_equal(held, pins);
	}
	board_harm(&bench.board, HARM_POWER_CUT, 0, 0);
	assert_false(read_buttons(&held));
	assert_contains(bench.why.text, "lost its settings");
	workbench_close(&bench);
}

static void a_plate_is_left_with_its_registers_where_other_programs_expect(void **state)
{
	enum { IOCON = 5, BANK = 0x80 };

	(void)state;
	workbench_start(&bench, &plate);
	workbench_close(&bench);
	assert_false(bench.board.mcp[0][IOCON] & BANK);
	assert_true(workbench_shows_image(&bench));
}

static void a_us2066_changes_its_rom_only_while_its_display_is_off(void **state)
{
	const struct chip *chip = &bench.board.model.chips[0];

	(void)state;
	workbench_wire(&bench, &oled);
	board_harm(&bench.board, HARM_STRAY_INSTRUCTION, 0, DISPLAY_CONTROL | DISPLAY_ON);
	workbench_open(&bench);
	assert_true(workbench_try_start(&bench));
	for (int round = 0; round < 2; round++) {
		assert_int_equal(chip->rom_selection, 0x08);
		assert_int_equal(chip->rom_changes_while_on, 0);
		workbench_draw(&bench);
		board_harm(&bench.board, HARM_POWER_CUT, 0, 0);
		workbench_repair(&bench);
	}
	workbench_close(&bench);
}

static void a_us2066_is_told_how_its_seg_pins_are_wired(void **state)
{
	(void)state;
	workbench_start(&bench, &oled);
	assert_int_equal(bench.board.model.chips[0].seg_pins, 0x10);
	bench.options.seg_pins = SEG_PINS_SEQUENTIAL;
	assert_true(workbench_try_start(&bench));
	assert_int_equal(bench.board.model.chips[0].seg_pins, 0x00);
	workbench_close(&bench);
}

static void brightness_scales_a_us2066s_contrast_and_survives_a_power_cut(void **state)
{
	static const struct {
		int brightness, level;
	} cases[] = { { 50, 64 },
		      { BRIGHTNESS_ZERO, 0 },
		      { 100, 128 },
		      { 25, 32 },
		      { BRIGHTNESS_AS_CONFIGURED, 128 } };
	const struct chip *chip = &bench.board.model.chips[0];

	(void)state;
	workbench_start(&bench, &oled);
	assert_true(backend_traits(&bench.options).dims);
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		workbench_fill(&bench, (int)i);
		bench.image.brightness = cases[i].brightness;
		workbench_draw(&bench);
		assert_int_equal(chip->contrast, cases[i].level);
		assert_int_equal(workbench_draw(&bench).transfers, 0);
		board_harm(&bench.board, HARM_POWER_CUT, 0, 0);
		workbench_repair(&bench);
		assert_int_equal(chip->contrast, cases[i].level);
	}
	workbench_close(&bench);
}

static void an_address_is_one_daemons_and_its_neighbours_stay_free(void **state)
{
	(void)state;
	workbench_start(&bench, &backpack);
	struct module_options other = bench.options;

	bench.board.counters.transfers = 0;
	assert_null(backend_open(&other, &bench.why));
	assert_contains(bench.why.text, "0x27 on /dev/i2c-1: another lcdmuxd drives it");
	assert_null(backend_open(&other, &bench.why)); /* The first refusal left the lock alone. */
	other.i2c.address = 0x26;
	struct backend *neighbour = backend_open(&other, &bench.why);

	assert_non_null(neighbour);
	neighbour->ops->close(neighbour);
	assert_int_equal(bench.board.counters.transfers, 0);
	bench.backend->ops->close(bench.backend);
	workbench_open(&bench);
	workbench_close(&bench);
}

static void assert_reports(const char *line)
{
	char text[2048] = "";
	FILE *out = fmemopen(text, sizeof text - 1, "w");

	backend_report(&bench.options, out);
	fclose(out);
	assert_contains(text, line);
	assert_int_equal(bench.board.counters.transfers, 0);
}

static void a_report_describes_the_adapter_and_sends_nothing(void **state)
{
	(void)state;
	workbench_wire(&bench, &(struct setup){ "backpack", .hides_bus_khz = true });
	assert_reports("speed: unknown");
	assert_reports("address: 0x27, not in use");
	bench.board.settings.device_tree_hz = 400000;
	assert_reports("speed: 400 kHz, from the device tree");
	bench.board.settings.functions = I2C_FUNC_SMBUS_EMUL;
	assert_reports("SMBus only");
	assert_reports("longest write: 33 bytes\n");
	workbench_open(&bench);
	assert_reports("address: 0x27, in use by a running lcdmuxd");
	bench.board.settings.is_claimed = true;
	assert_reports("a kernel driver holds it");
	bench.board.settings.open_error = EACCES;
	assert_reports("adapter: cannot open /dev/i2c-1: Permission denied");
	workbench_close(&bench);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(an_adapter_that_cannot_be_used_names_the_fix),
		cmocka_unit_test(a_refusal_names_the_group_to_join),
		cmocka_unit_test(silence_names_the_other_usual_address_without_probing_it),
		cmocka_unit_test(the_device_tree_spares_a_slow_bus_its_padding),
		cmocka_unit_test(contrast_spans_each_controllers_range),
		cmocka_unit_test(a_us2066_starts_from_within_its_oled_instructions),
		cmocka_unit_test(a_plate_that_lost_power_presses_no_button),
		cmocka_unit_test(a_plate_is_left_with_its_registers_where_other_programs_expect),
		cmocka_unit_test(a_us2066_changes_its_rom_only_while_its_display_is_off),
		cmocka_unit_test(a_us2066_is_told_how_its_seg_pins_are_wired),
		cmocka_unit_test(brightness_scales_a_us2066s_contrast_and_survives_a_power_cut),
		cmocka_unit_test(an_address_is_one_daemons_and_its_neighbours_stay_free),
		cmocka_unit_test(a_report_describes_the_adapter_and_sends_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
