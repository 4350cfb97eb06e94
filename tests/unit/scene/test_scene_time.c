/* What the scene shows at each moment, and when it asks to be woken. No test here sleeps. */
#include "daemon/display/pace.h"
#include "daemon/scene/poster.h"
#include "daemon/scene/selection.h"
#include "daemon/support/clock.h"
#include "tests/unit/unit.h"

enum { COLUMNS = 8, TURN_MS = 4000 };

static struct world {
	struct config *config;
	struct ledger ledger;
	struct account *account;
	struct scene scene;
	struct store store;
	struct selection selection;
	struct reason why;
	struct ink inks[COLUMNS_MAX];
} world;

static int set_up(void **state)
{
	const struct config_override size = { "", span_of("display"), span_of("size"),
					      span_of("8x1") };
	struct reason why;

	(void)state;
	world = (struct world){ .config = config_load(NULL, &size, 1, &why) };
	world.account = account_open(&world.ledger);
	scene_init(&world.scene, world.config);
	assert_true(store_init(&world.store, &world.scene, NULL, world.account, &world.why));
	selection_place(&world.selection, world.store.home);
	return 0;
}

static int tear_down(void **state)
{
	(void)state;
	selection_lift(&world.selection);
	poster_dismiss(&world.scene, NEVER);
	store_finish(&world.store);
	account_close(world.account);
	config_free(world.config);
	return world.ledger.used != 0;
}

static struct inks inks_of(const char *text)
{
	int count = 0;

	for (; text[count]; count++)
		world.inks[count] = ink_of_character((uint32_t)text[count]);
	return (struct inks){ world.inks, count };
}

static void draw(const char *text, int64_t now_ms)
{
	assert_true(grid_scroll_rows(&world.selection.pane->grid, 0, inks_of(text), now_ms,
				     world.account, &world.why));
	selection_drew(&world.selection, now_ms);
}

static struct screen *add_screen(const char *name, enum priority priority)
{
	assert_true(selection_select_screen(&world.selection, span_of(name), world.account,
					    &world.why));
	draw(name, 0);
	world.selection.pane->sheet->screen.priority = priority;
	return &world.selection.pane->sheet->screen;
}

static void notify(const char *text, int64_t now_ms, int64_t end_ms)
{
	assert_true(poster_show(&world.scene, inks_of(text), POSTER_PROSE, now_ms, end_ms,
				world.account, &world.why));
}

static void assert_shows(int64_t now_ms, const char *expected, int64_t until_ms)
{
	static struct frame frame;
	char text[COLUMNS + 1] = "";

	assert_int_equal(scene_compose(&world.scene, now_ms, &frame), until_ms);
	for (int column = 0; column < COLUMNS; column++)
		text[column] = (char)frame.cells[0][column].character;
	for (int column = COLUMNS - 1; column >= 0 && text[column] == ' '; column--)
		text[column] = '\0';
	assert_string_equal(text, expected);
}

static void one_still_screen_asks_for_no_frame(void **state)
{
	(void)state;
	add_screen("a", PRIORITY_INFO);
	add_screen("low", PRIORITY_BACKGROUND);
	assert_shows(0, "a", NEVER);
}

static void equals_take_turns_each_for_its_own_duration(void **state)
{
	(void)state;
	add_screen("a", PRIORITY_INFO);
	add_screen("low", PRIORITY_BACKGROUND);
	add_screen("b", PRIORITY_INFO)->duration_ms = 500;
	assert_shows(0, "a", TURN_MS);
	assert_shows(TURN_MS - 1, "a", TURN_MS);
	assert_shows(TURN_MS, "b", TURN_MS + 500);
	assert_shows(TURN_MS + 500, "a", 2 * TURN_MS + 500);
}

static void a_higher_screen_cuts_a_turn_short(void **state)
{
	(void)state;
	add_screen("a", PRIORITY_INFO);
	assert_shows(0, "a", NEVER);
	add_screen("high", PRIORITY_FOREGROUND);
	assert_shows(1, "high", NEVER);
	selection_drop_pane(&world.selection);
	assert_shows(2, "a", NEVER);
}

static void a_held_screen_keeps_its_turn_until_it_is_stepped(void **state)
{
	(void)state;
	add_screen("a", PRIORITY_INFO);
	add_screen("b", PRIORITY_INFO);
	add_screen("c", PRIORITY_INFO);
	world.scene.is_held = true;
	assert_shows(0, "a", NEVER);
	scene_step(&world.scene, DIRECTION_BACK, 1);
	assert_shows(9 * TURN_MS, "c", NEVER);
}

static void the_turn_of_a_removed_screen_goes_to_the_next(void **state)
{
	(void)state;
	add_screen("a", PRIORITY_INFO);
	add_screen("b", PRIORITY_INFO);
	add_screen("c", PRIORITY_INFO);
	scene_step(&world.scene, DIRECTION_FORWARD, 0);
	assert_true(
		selection_select_screen(&world.selection, span_of("b"), world.account, &world.why));
	selection_drop_pane(&world.selection);
	assert_shows(7, "c", TURN_MS + 7);
}

static void drawing_renews_a_ttl_and_selecting_does_not(void **state)
{
	(void)state;
	selection_set_ttl(&world.selection, 1000, 0);
	draw("fresh", 600);
	assert_true(selection_select_pane(&world.selection, span_of("main"), NULL, 900,
					  world.account, &world.why));
	assert_shows(1599, "fresh", 1600);
	assert_shows(1600, "", NEVER);
}

static void a_long_row_pauses_and_then_goes_round(void **state)
{
	const int first_move_ms = (SCROLL_PAUSE_STEPS + 1) * SCROLL_STEP_MS;

	(void)state;
	draw("0123456789", 0);
	assert_shows(first_move_ms - 1, "01234567", first_move_ms);
	assert_shows(first_move_ms, "12345678", first_move_ms + SCROLL_STEP_MS);
	draw("012345678X", first_move_ms + 1);
	assert_shows(first_move_ms + 7 * SCROLL_STEP_MS, "8X   012",
		     first_move_ms + 8 * SCROLL_STEP_MS);
}

static void add_pane(const char *name, int column, int width)
{
	assert_true(selection_select_pane(&world.selection, span_of(name),
					  &(struct rect){ column, 0, width, 1 }, 0, world.account,
					  &world.why));
	draw(name, 0);
}

static void a_row_that_scrolls_beneath_other_panes_asks_for_no_frame(void **state)
{
	(void)state;
	draw("0123456789", 0);
	add_pane("left", 0, 5);
	assert_shows(0, "left 567", SCROLL_STEP_MS);
	add_pane("end", 5, 3);
	assert_shows(0, "left end", NEVER);
}

static void a_long_alert_shows_every_page_in_its_time(void **state)
{
	(void)state;
	draw("beneath", 0);
	notify("first second unbreakable", 0, 3996);
	assert_shows(0, "first", 1000);
	assert_shows(1000, "second", 2000);
	assert_shows(2000, "unbreaka", 3000);
	assert_shows(3000, "ble", 3996);
	assert_shows(3996, "beneath", NEVER);
}

static void a_scene_that_is_slow_to_compose_gets_fewer_frames(void **state)
{
	(void)state;
	assert_int_equal(pace_period_ms(30, true, 1), 34);
	assert_int_equal(pace_period_ms(30, false, 1), 2);
	assert_int_equal(pace_period_ms(30, true, 11), 80);
	assert_int_equal(pace_period_ms(30, false, 11), 80);
	assert_int_equal(pace_period_ms(30, true, 60000), 250);
	assert_int_equal(pace_period_ms(1, true, 60000), 1000);
}

#define world_test(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
	const struct CMUnitTest tests[] = {
		world_test(one_still_screen_asks_for_no_frame),
		world_test(equals_take_turns_each_for_its_own_duration),
		world_test(a_higher_screen_cuts_a_turn_short),
		world_test(a_held_screen_keeps_its_turn_until_it_is_stepped),
		world_test(the_turn_of_a_removed_screen_goes_to_the_next),
		world_test(drawing_renews_a_ttl_and_selecting_does_not),
		world_test(a_long_row_pauses_and_then_goes_round),
		world_test(a_row_that_scrolls_beneath_other_panes_asks_for_no_frame),
		world_test(a_long_alert_shows_every_page_in_its_time),
		cmocka_unit_test(a_scene_that_is_slow_to_compose_gets_fewer_frames),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
