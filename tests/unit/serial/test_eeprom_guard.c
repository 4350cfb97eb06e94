#include "backends/eeprom_guard.h"
#include "backends/timing.h"
#include "tests/unit/unit.h"

#define SECONDS(count) MILLISECONDS((int64_t)(count)*1000)

enum { LIT = 200, DAY_SECONDS = 24 * 60 * 60 };

/* Asks for light and darkness in turn, and returns how often the module's setting changed. */
static int blink(struct eeprom_guard *guard, int64_t *now_ns, int count, int64_t phase_ns)
{
	int writes = 0;

	for (int i = 0; i < count; i++, *now_ns += phase_ns) {
		const uint32_t before = guard->granted;
		const uint32_t wanted = i % 2 ? SETTING_DARK : LIT;
		const uint32_t granted = eeprom_guard_ask(guard, wanted, *now_ns);

		assert_true(granted == wanted || granted == LIT);
		writes += granted != before;
	}
	return writes;
}

static void a_few_quick_changes_pass_at_once(void **state)
{
	struct eeprom_guard guard = { 0 };

	(void)state;
	for (uint32_t level = 1; level <= 5; level++)
		assert_int_equal(eeprom_guard_ask(&guard, level, MILLISECONDS(level)), level);
}

static void a_day_of_blinking_costs_a_few_writes_and_leaves_the_light_on(void **state)
{
	struct eeprom_guard guard = { 0 };
	int64_t now_ns = 0;

	(void)state;
	assert_in_range(blink(&guard, &now_ns, DAY_SECONDS / 2, SECONDS(2)), 1, 8);
	assert_int_equal(guard.granted, LIT);
}

static void a_setting_that_was_held_passes_once_it_stands_still(void **state)
{
	struct eeprom_guard guard = { 0 };
	int64_t now_ns = 0;

	(void)state;
	blink(&guard, &now_ns, 20, MILLISECONDS(100));
	assert_int_equal(eeprom_guard_ask(&guard, SETTING_DARK, now_ns + SECONDS(2)), LIT);
	assert_int_equal(eeprom_guard_ask(&guard, SETTING_DARK, now_ns + SECONDS(3)), SETTING_DARK);
}

static void five_years_of_screens_that_take_turns_do_not_wear_it_out(void **state)
{
	struct eeprom_guard guard = { 0 };
	int64_t now_ns = 0;

	(void)state;
	assert_in_range(blink(&guard, &now_ns, 5 * 365 * DAY_SECONDS / 300, SECONDS(300)), 80000,
			100000);
}

static void twenty_wakings_a_day_are_all_obeyed(void **state)
{
	struct eeprom_guard guard = { 0 };

	(void)state;
	for (int day = 0; day < 30; day++) {
		int64_t now_ns = SECONDS(day * DAY_SECONDS);

		assert_int_equal(blink(&guard, &now_ns, 40, SECONDS(30)), 40);
	}
}

/* A module that lacks a command takes its argument for text, or if that is FE, for a prefix. */
static void no_level_is_the_command_prefix(void **state)
{
	(void)state;
	for (int percent = 0; percent <= 100; percent++)
		assert_int_not_equal(level_from_percent(percent), 0xFE);
	assert_int_equal(level_from_percent(100), 255);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_few_quick_changes_pass_at_once),
		cmocka_unit_test(a_day_of_blinking_costs_a_few_writes_and_leaves_the_light_on),
		cmocka_unit_test(a_setting_that_was_held_passes_once_it_stands_still),
		cmocka_unit_test(five_years_of_screens_that_take_turns_do_not_wear_it_out),
		cmocka_unit_test(twenty_wakings_a_day_are_all_obeyed),
		cmocka_unit_test(no_level_is_the_command_prefix),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
