#include "backends/serial/key_reader.h"
#include "backends/timing.h"
#include "tests/unit/unit.h"

static const struct key_map map = { .count = 2, .bindings = { { "Up", 'U' }, { "Down", 'D' } } };
static const struct key_format bare = { .prefix = NO_KEY_PREFIX }, prefixed = { .prefix = '!' },
			       polled = { .prefix = '!', .is_polled = true };

/* The bytes come one at a time, that far apart. Returns the first letter of each key pressed. */
static const char *keys_in(const struct key_format *format, const char *bytes, int interval_ms)
{
	static char initials[KEY_PRESSES_MAX + 1];
	struct key_reader reader = { .format = format, .map = &map };
	struct key_presses presses = { 0 };

	for (int i = 0; bytes[i]; i++)
		key_reader_take(&reader, (const uint8_t *)&bytes[i], 1,
				MILLISECONDS(i * interval_ms), &presses);
	memset(initials, 0, sizeof initials);
	for (int i = 0; i < presses.count; i++)
		initials[i] = presses.keys[i][0];
	return initials;
}

static void a_code_counts_only_after_its_prefix(void **state)
{
	(void)state;
	assert_string_equal(keys_in(&prefixed, "U!DU!!U!x!U", 1), "DUU");
}

static void a_polled_key_is_pressed_again_only_after_another_answer(void **state)
{
	(void)state;
	assert_string_equal(keys_in(&polled, "!U!U!U!-!U!D!D", 1), "UUD");
}

static void codes_among_noise_are_dropped(void **state)
{
	(void)state;
	assert_string_equal(keys_in(&bare, "Uabcdefgh-D-U-", 1), "U");
	assert_string_equal(keys_in(&prefixed, "!Uabcdefgh!D-!U", 1), "U");
}

static void stray_bytes_with_pauses_between_them_are_no_noise(void **state)
{
	(void)state;
	assert_string_equal(keys_in(&bare, "UuUuUuUuUuUuUuUuUuDd", 30), "UUUUUUUUUD");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_code_counts_only_after_its_prefix),
		cmocka_unit_test(a_polled_key_is_pressed_again_only_after_another_answer),
		cmocka_unit_test(codes_among_noise_are_dropped),
		cmocka_unit_test(stray_bytes_with_pauses_between_them_are_no_noise),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
