/* The model against the HD44780U datasheet. Numbers are written as they stand there. */
#include "backends/emulator/chip.h"
#include "tests/unit/unit.h"

static struct chip powered(void)
{
	struct chip chip;

	chip_power_up(&chip, CHIP_HD44780, 270, 0);
	return chip;
}

static void instruct(struct chip *chip, uint8_t instruction)
{
	chip_write(chip, false, instruction, 0);
}

static void put(struct chip *chip, const char *text)
{
	for (; *text; text++)
		chip_write(chip, true, (uint8_t)*text, 0);
}

static struct chip two_lines_on(void)
{
	struct chip chip = powered();

	instruct(&chip, 0x38);
	instruct(&chip, 0x0C);
	return chip;
}

static void power_leaves_it_blank_and_off_with_8_bits_and_one_line(void **state)
{
	struct chip chip = powered();

	(void)state;
	assert_int_equal(chip.function, 0x10);
	assert_int_equal(chip.entry, 0x02);
	assert_int_equal(chip.ddram[0x4F], ' ');
	assert_int_equal(chip_address_shown(&chip, 0), -1);
	assert_int_equal(chip.busy_until_ns, 40000000);
	assert_memory_not_equal(chip.cgram, chip.cgram + 8, 8);
}

static void the_counter_runs_from_line_to_line_both_ways(void **state)
{
	static const struct {
		uint8_t function, entry, from, to;
	} cases[] = {
		{ 0x38, 0x06, 0x27, 0x40 }, { 0x38, 0x06, 0x67, 0x00 }, { 0x38, 0x04, 0x40, 0x27 },
		{ 0x38, 0x04, 0x00, 0x67 }, { 0x30, 0x06, 0x27, 0x28 }, { 0x30, 0x06, 0x4F, 0x00 },
		{ 0x30, 0x04, 0x00, 0x4F },
	};

	(void)state;
	for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
		struct chip chip = powered();

		instruct(&chip, cases[i].function);
		instruct(&chip, cases[i].entry);
		instruct(&chip, 0x80 | cases[i].from);
		put(&chip, "x");
		assert_int_equal(chip.ddram[cases[i].from], 'x');
		assert_int_equal(chip.counter, cases[i].to);
	}
}

static void data_goes_to_cgram_until_a_ddram_address_is_set(void **state)
{
	struct chip chip = two_lines_on();

	(void)state;
	instruct(&chip, 0x40 + 8 * 3 + 7);
	put(&chip, "\x11\x12");
	instruct(&chip, 0x81);
	put(&chip, "a");
	assert_memory_equal(&chip.cgram[31], "\x11\x12", 2);
	assert_memory_equal(chip.ddram, " a ", 3);
}

static void a_shift_moves_each_line_round_on_itself_until_home(void **state)
{
	struct chip chip = two_lines_on();

	(void)state;
	instruct(&chip, 0x18);
	assert_int_equal(chip_address_shown(&chip, 0x00), 0x01);
	assert_int_equal(chip_address_shown(&chip, 0x67), 0x40);
	instruct(&chip, 0x1C);
	instruct(&chip, 0x1C);
	assert_int_equal(chip_address_shown(&chip, 0x00), 0x27);
	instruct(&chip, 0x14);
	assert_int_equal(chip.counter, 1);
	put(&chip, "a");
	instruct(&chip, 0x03);
	assert_int_equal(chip_address_shown(&chip, 0x00), 0x00);
	assert_int_equal(chip.counter, 0);
	assert_int_equal(chip.ddram[1], 'a');
}

static void entry_mode_shifts_for_ddram_but_not_for_cgram(void **state)
{
	struct chip chip = two_lines_on();

	(void)state;
	instruct(&chip, 0x07);
	put(&chip, "ab");
	instruct(&chip, 0x40);
	put(&chip, "cde");
	assert_int_equal(chip_address_shown(&chip, 0), 2);
}

static void clear_blanks_ddram_and_counts_upwards_but_keeps_cgram(void **state)
{
	struct chip chip = two_lines_on();

	(void)state;
	put(&chip, "ab");
	instruct(&chip, 0x40);
	put(&chip, "\x15");
	instruct(&chip, 0x04);
	instruct(&chip, 0x01);
	put(&chip, "c");
	assert_memory_equal(chip.ddram, "c ", 2);
	assert_int_equal(chip.counter, 1);
	assert_int_equal(chip.cgram[0], 0x15);
}

/* Function Set is sent one and a half times, then Display On, Entry Mode and a letter. */
static void in_4_bit_mode_the_high_nibble_comes_first(void **state)
{
	static const uint8_t nibbles[] = { 0x2, 0x2, 0x0, 0x0, 0xE, 0x0, 0x6 };
	struct chip chip = powered();

	(void)state;
	for (size_t i = 0; i < sizeof nibbles; i++)
		chip_strobe(&chip, false, (uint8_t)(nibbles[i] << 4), 0);
	chip_strobe(&chip, true, 0x40, 0);
	assert_int_equal(chip.ddram[0], ' ');
	chip_strobe(&chip, true, 0x80, 0);
	assert_int_equal(chip.ddram[0], 'H');
	assert_int_equal(chip.control, 0x06);
}

static void a_missed_nibble_loses_its_byte_but_keeps_step(void **state)
{
	struct chip chip = powered();

	(void)state;
	instruct(&chip, 0x28);
	chip_miss_strobe(&chip);
	chip_strobe(&chip, true, 0x10, 0);
	chip_strobe(&chip, true, 0x40, 0);
	chip_strobe(&chip, true, 0x20, 0);
	assert_memory_equal(chip.ddram, "B ", 2);
}

static void the_tall_font_needs_one_line(void **state)
{
	struct chip chip = powered();

	(void)state;
	instruct(&chip, 0x34);
	assert_true(chip_has_tall_font(&chip));
	instruct(&chip, 0x3C);
	assert_false(chip_has_tall_font(&chip));
}

static void execution_times_follow_the_oscillator(void **state)
{
	struct chip chip = powered();

	(void)state;
	instruct(&chip, 0x30);
	assert_int_equal(chip.busy_until_ns, 4100000);
	instruct(&chip, 0x30);
	assert_int_equal(chip.busy_until_ns, 100000);
	instruct(&chip, 0x30);
	assert_int_equal(chip.busy_until_ns / 1000, 37);
	put(&chip, "a");
	assert_in_range(chip.busy_until_ns / 1000, 37 + 4, 37 + 6);
	instruct(&chip, 0x02);
	assert_in_range(chip.busy_until_ns / 1000, 1515, 1520);
	chip.oscillator_khz = 190;
	instruct(&chip, 0x01);
	assert_in_range(chip.busy_until_ns / 1000, 2155, 2160);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(power_leaves_it_blank_and_off_with_8_bits_and_one_line),
		cmocka_unit_test(the_counter_runs_from_line_to_line_both_ways),
		cmocka_unit_test(data_goes_to_cgram_until_a_ddram_address_is_set),
		cmocka_unit_test(a_shift_moves_each_line_round_on_itself_until_home),
		cmocka_unit_test(entry_mode_shifts_for_ddram_but_not_for_cgram),
		cmocka_unit_test(clear_blanks_ddram_and_counts_upwards_but_keeps_cgram),
		cmocka_unit_test(in_4_bit_mode_the_high_nibble_comes_first),
		cmocka_unit_test(a_missed_nibble_loses_its_byte_but_keeps_step),
		cmocka_unit_test(the_tall_font_needs_one_line),
		cmocka_unit_test(execution_times_follow_the_oscillator),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
