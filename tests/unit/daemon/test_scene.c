/* What the scene shows at each moment, and when it asks to be woken. */
#include "tests/unit/daemon/test_daemon.h"

enum { TURN_MS = 4000, FIRST_MOVE_MS = (SCROLL_REST_STEPS + 1) * SCROLL_STEP_MS };

static void add_screen(const char *name, const char *options)
{
	run(0, "screen %s %s;line 1 %s", name, options, name);
}

static void one_still_screen_asks_for_no_frame(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	add_screen("a", "");
	add_screen("low", "-priority background");
	assert_shows_until(0, "a", NEVER);
}

static void equals_take_turns_each_for_its_own_duration(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	add_screen("a", "");
	add_screen("low", "-priority background");
	add_screen("b", "-duration 0.5");
	assert_shows_until(0, "a", TURN_MS);
	assert_shows_until(TURN_MS - 1, "a", TURN_MS);
	assert_shows_until(TURN_MS, "b", TURN_MS + 500);
	assert_shows_until(TURN_MS + 500, "a", 2 * TURN_MS + 500);
}

static void a_higher_screen_cuts_a_turn_short(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	add_screen("a", "");
	assert_shows_until(0, "a", NEVER);
	add_screen("high", "-priority foreground");
	assert_shows_until(1, "high", NEVER);
	run(0, "drop");
	assert_shows_until(2, "a", NEVER);
}

static void a_held_screen_keeps_its_turn_until_it_is_stepped(void **state)
{
	(void)state;
	start_daemon("display.size=8x1;display.auto_rotate=off");
	add_screen("a", "");
	add_screen("b", "");
	add_screen("c", "");
	assert_shows_until(0, "a", NEVER);
	run(0, "press Left");
	assert_shows_until(9 * TURN_MS, "c", NEVER);
}

static void the_turn_of_a_removed_screen_goes_to_the_next(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	add_screen("a", "");
	add_screen("b", "");
	add_screen("c", "");
	run(0, "press Right;screen b;drop");
	assert_shows_until(7, "c", TURN_MS + 7);
}

static void drawing_renews_a_ttl_and_selecting_does_not(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "ttl 1");
	the.now_ms = 600;
	run(0, "line 1 fresh");
	the.now_ms = 900;
	run(0, "pane main");
	assert_shows_until(1599, "fresh", 1600);
	assert_shows_until(1600, "", NEVER);
}

static void a_long_row_pauses_and_then_goes_round(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line -scroll 1 0123456789");
	assert_shows("01234567");
	assert_shows_until(FIRST_MOVE_MS - 1, "01234567", FIRST_MOVE_MS);
	assert_shows_until(FIRST_MOVE_MS, "12345678", FIRST_MOVE_MS + SCROLL_STEP_MS);
	run(0, "line -scroll 1 012345678X");
	assert_shows_until(FIRST_MOVE_MS + 7 * SCROLL_STEP_MS, "8X   012",
			   FIRST_MOVE_MS + 8 * SCROLL_STEP_MS);
}

static void step_sets_the_pace(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line -step 0.1 -scroll 1 0123456789");
	assert_shows("01234567");
	assert_shows_until(500, "23456789", 600);
	assert_refused(0, "line -step 0.1 1 x", "-scroll");
	assert_refused(0, "line -scroll -step 0 1 x", "step must be more than 0");
	assert_refused(0, "line -scroll -center 1 x", "give one");
}

static void a_batch_that_clears_and_draws_again_scrolls_on(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line -scroll 1 0123456789");
	assert_shows("01234567");
	assert_shows_until(FIRST_MOVE_MS, "12345678", FIRST_MOVE_MS + SCROLL_STEP_MS);
	run(0, "begin;clear;clear;line -scroll 1 0123456789;commit");
	assert_shows("12345678");
	run(0, "clear;line -scroll 1 0123456789");
	assert_shows("01234567");
}

static void widening_a_scrolling_pane_does_not_repeat_its_text(void **state)
{
	(void)state;
	start_daemon("display.size=20x2");
	run(0, "pane p 1 1 4 1;line -scroll 1 abcdef");
	assert_shows("abcd");
	assert_string_equal(picture_at(FIRST_MOVE_MS), "bcde");
	run(0, "pane p 1 1 20 1");
	assert_shows_until(FIRST_MOVE_MS, "abcdef", NEVER);
}

static void scrolling_resumes_at_each_turn_in_both_dialects(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "screen a -duration 1.5;line -scroll 1 0123456789AB");
	run(1, "hello;screen_add s;screen_set s -duration 8;widget_add s w scroller;widget_set s w "
	       "1 1 8 1 m 4 abcdefghijkl");
	assert_shows("01234567");
	assert_string_equal(picture_at(1499), "12345678");
	assert_string_equal(picture_at(1500), "abcdefgh");
	assert_string_equal(picture_at(2499), "bcdefghi");
	assert_string_equal(picture_at(2500), "23456789");
	assert_string_equal(picture_at(4000), "cdefghij");
}

static void a_row_that_scrolls_beneath_other_panes_asks_for_no_frame(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "line -scroll 1 0123456789;pane left 1 1 5 1;line 1 left");
	assert_shows_until(0, "left 567", SCROLL_STEP_MS);
	run(0, "pane end 6 1 3 1;line 1 end");
	assert_shows_until(0, "left end", NEVER);
}

static void an_animation_beneath_another_pane_asks_for_no_frame(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "animate a 100 heart bell;write \"{a}bc\"");
	assert_shows_until(0, "@bc", 100);
	run(0, "pane over 1 1 1 1");
	assert_shows_until(0, " bc", NEVER);
}

static void reprint_replaces_a_printed_row(void **state)
{
	(void)state;
	start_daemon("display.size=8x2");
	run(0, "reprint 1 1%%;reprint 1 50%%");
	assert_shows("50%");
	run(0, "print b;print c;reprint 2 B;reprint 3 gone");
	assert_shows("B/c");
}

static void steps_that_look_alike_ask_for_no_frame(void **state)
{
	(void)state;
	start_daemon("display.size=8x1");
	run(0, "animate a 100 bell bell heart;write \"{a}\"");
	assert_shows_until(0, "@", 200);
	run(0, "defchar heart " BELL ";defchar bell " BELL);
	assert_shows_until(0, "@", NEVER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		daemon_test(one_still_screen_asks_for_no_frame),
		daemon_test(equals_take_turns_each_for_its_own_duration),
		daemon_test(a_higher_screen_cuts_a_turn_short),
		daemon_test(a_held_screen_keeps_its_turn_until_it_is_stepped),
		daemon_test(the_turn_of_a_removed_screen_goes_to_the_next),
		daemon_test(drawing_renews_a_ttl_and_selecting_does_not),
		daemon_test(a_long_row_pauses_and_then_goes_round),
		daemon_test(step_sets_the_pace),
		daemon_test(a_batch_that_clears_and_draws_again_scrolls_on),
		daemon_test(widening_a_scrolling_pane_does_not_repeat_its_text),
		daemon_test(scrolling_resumes_at_each_turn_in_both_dialects),
		daemon_test(a_row_that_scrolls_beneath_other_panes_asks_for_no_frame),
		daemon_test(an_animation_beneath_another_pane_asks_for_no_frame),
		daemon_test(reprint_replaces_a_printed_row),
		daemon_test(steps_that_look_alike_ask_for_no_frame),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
