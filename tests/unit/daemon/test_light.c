/* The backlight: the command, the timeout and the night. */
#include <stdlib.h>

#include "tests/unit/daemon/test_daemon.h"

enum { MINUTE_MS = 60000, HOUR_MS = 60 * MINUTE_MS };

static enum backlight light_at(int64_t now_ms)
{
	setenv("TZ", "UTC0", true);
	picture_at(now_ms);
	return the.frame.backlight;
}

static void light_overrides_the_screen_and_the_timeout(void **state)
{
	(void)state;
	start_daemon("backlight.timeout=5");
	run(0, "line 1 x;backlight off;light on");
	assert_int_equal(light_at(9000), BACKLIGHT_ON);
	run(0, "backlight red");
	assert_int_equal(light_at(9000), BACKLIGHT_RED);
	run(0, "light off;notify 1 hi;press Up");
	assert_int_equal(light_at(9000), BACKLIGHT_OFF);
	run(0, "light auto");
	assert_int_equal(light_at(11000), BACKLIGHT_RED);
	assert_refused(0, "light dim", "auto, on or off");
	assert_refused(0, "brightness 50", "cannot be dimmed");
}

static void the_key_that_wakes_the_light_does_nothing_else(void **state)
{
	(void)state;
	start_daemon("backlight.timeout=5;display.auto_rotate=off");
	run(0, "screen a;line 1 a;screen b;line 1 b");
	run(1, "keys");
	assert_shows_until(0, "a", 5000);
	assert_int_equal(light_at(5000), BACKLIGHT_OFF);
	assert_int_equal(the.next_change_ms, NEVER);
	run(0, "press Right");
	assert_shows_until(5000, "a", 10000);
	assert_int_equal(the.frame.backlight, BACKLIGHT_ON);
	assert_string_equal(events(1), "");
	run(0, "press Right");
	assert_shows("b");
}

static void the_timeout_counts_from_the_end_of_an_alert(void **state)
{
	(void)state;
	start_daemon("backlight.timeout=5");
	assert_int_equal(light_at(6000), BACKLIGHT_OFF);
	run(0, "notify 20 hi");
	assert_int_equal(light_at(25000), BACKLIGHT_ON);
	assert_int_equal(light_at(30999), BACKLIGHT_ON);
	assert_int_equal(light_at(31000), BACKLIGHT_OFF);
}

static void the_night_is_dark_from_its_first_minute_to_its_last(void **state)
{
	(void)state;
	start_daemon("backlight.night=23:10-07:00");
	the.wall_offset_ms = 23 * HOUR_MS + 500;
	assert_int_equal(light_at(0), BACKLIGHT_ON);
	assert_int_equal(the.next_change_ms, 10 * MINUTE_MS - 500);
	assert_int_equal(light_at(the.next_change_ms), BACKLIGHT_OFF);
	run(0, "press Up");
	assert_int_equal(light_at(the.now_ms + NIGHT_WAKE_MS - 1), BACKLIGHT_ON);
	assert_int_equal(light_at(the.next_change_ms), BACKLIGHT_OFF);
	assert_int_equal(light_at(8 * HOUR_MS - 501), BACKLIGHT_OFF);
	assert_int_equal(light_at(the.next_change_ms), BACKLIGHT_ON);
	assert_int_equal(the.now_ms, 8 * HOUR_MS - 500);
}

static void a_start_at_night_is_dark(void **state)
{
	(void)state;
	start_daemon("backlight.night=00:00-07:00;backlight.timeout=60");
	assert_int_equal(light_at(0), BACKLIGHT_OFF);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		daemon_test(light_overrides_the_screen_and_the_timeout),
		daemon_test(the_key_that_wakes_the_light_does_nothing_else),
		daemon_test(the_timeout_counts_from_the_end_of_an_alert),
		daemon_test(the_night_is_dark_from_its_first_minute_to_its_last),
		daemon_test(a_start_at_night_is_dark),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
