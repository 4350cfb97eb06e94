/* Who gets each key. */
#include "tests/unit/daemon/test_daemon.h"

static void open_a_menu(int number)
{
	run(number, "hello;client_set -name c;menu_add_item \"\" a action Act;menu_goto a");
}

static void escape_or_enter_ends_the_alerts_and_nothing_beneath_hears_it(void **state)
{
	(void)state;
	start_daemon("display.size=16x2");
	open_a_menu(0);
	run(1, "notify 5000 oops;notify 10 more;press Down;press Right");
	assert_shows("more");
	run(1, "press Enter");
	assert_has(picture_at(0), "Act");
	run(1, "notify 5000 oops;press Escape");
	assert_has(picture_at(0), "Act");
	assert_string_equal(events(0), "");
	run(1, "press Enter");
	assert_string_equal(events(0), "menuevent select a;");
}

static void only_an_exclusive_key_passes_an_alert(void **state)
{
	(void)state;
	start_daemon("display.size=16x2");
	run(0, "hello;screen_add s;key_add s Up;client_add_key -shared Down;client_add_key "
	       "-exclusively Enter");
	run(2, "keys");
	run(3, "keys F1");
	run(1, "notify 5000 oops;press Up;press Down;press F1;press Enter");
	assert_string_equal(events(0), "listen s;key Enter;");
	assert_string_equal(events(2), "");
	assert_string_equal(events(3), "key F1;");
	assert_shows("oops");
}

static void keys_without_names_leaves_the_server_its_keys(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "screen a;line 1 a;screen b;line 1 b");
	run(1, "keys");
	run(0, "press Right;press \x01");
	assert_string_equal(events(1), "key Right;key \\x01;");
	assert_shows("b");
}

static void a_named_key_is_taken_from_the_server_until_its_client_goes(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "screen a;line 1 a;screen b;line 1 b");
	run(1, "keys Up;keys Right F1");
	assert_refused(
		1,
		"keys Left aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
		"limit");
	run(0, "press Up;press Right");
	assert_string_equal(events(1), "key Right;");
	assert_shows("a");
	disconnect(1);
	run(0, "press Right");
	assert_shows("b");
}

static void no_key_falls_within_a_long_answer(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	for (int i = 0; i < 1000; i++)
		run(0, "set v%d 1", i);
	run(1, "keys");
	session_feed(client(1), span_of("values\n"));
	session_run(client(1));
	assert_int_equal(client(1)->state, SESSION_YIELDING);
	run(0, "press Up");
	the.now_ms = 1000;
	assert_lacks(events(1), "key Up");
	the.now_ms = 2000;
	assert_string_equal(events(1), "key Up;");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		daemon_test(escape_or_enter_ends_the_alerts_and_nothing_beneath_hears_it),
		daemon_test(only_an_exclusive_key_passes_an_alert),
		daemon_test(keys_without_names_leaves_the_server_its_keys),
		daemon_test(a_named_key_is_taken_from_the_server_until_its_client_goes),
		daemon_test(no_key_falls_within_a_long_answer),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
