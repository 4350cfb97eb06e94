/* Alerts: their time, their pages, and how they are found and ended. */
#include "tests/unit/daemon/test_daemon.h"

static void an_alert_shows_for_exactly_its_time_however_short(void **state)
{
	static const int times_ms[] = { 1, 300, 999, 1000, 5000 };

	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line 1 beneath");
	for (size_t i = 0; i < COUNT_OF(times_ms); i++) {
		const int64_t end_ms = the.now_ms + times_ms[i];

		run(0, "notify %.3f hi", times_ms[i] / 1000.0);
		assert_shows_until(end_ms - 1, "hi", end_ms);
		assert_shows_until(end_ms, "beneath", NEVER);
	}
}

static void a_long_alert_shows_every_page_in_its_time(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line 1 beneath;notify 3.996 first second unbreakable");
	assert_shows_until(0, "first", 1000);
	assert_shows_until(1000, "second", 2000);
	assert_shows_until(2000, "unbreaka", 3000);
	assert_shows_until(3000, "ble", 3996);
	assert_shows_until(3996, "beneath", NEVER);
}

static void list_shows_alerts_and_dismiss_ends_them_all(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line 1 beneath;notify 5000 \"oops {bell}\";pattern 9");
	the.now_ms = 500;
	assert_has(ask(1, "list"), "alert 1 kind=notify remaining=4999.5 text=oops_▒;alert 2 "
				   "kind=pattern remaining=8.5 text=-;");
	run(1, "dismiss;dismiss");
	assert_shows_until(500, "beneath", NEVER);
}

static void an_alert_keeps_its_glyphs_after_their_pane(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "pane p;defchar z " BELL ";notify 5 \"{z}!\";drop");
	disconnect(0);
	assert_shows("@!");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		daemon_test(an_alert_shows_for_exactly_its_time_however_short),
		daemon_test(a_long_alert_shows_every_page_in_its_time),
		daemon_test(list_shows_alerts_and_dismiss_ends_them_all),
		daemon_test(an_alert_keeps_its_glyphs_after_their_pane),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
