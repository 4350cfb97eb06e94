#include "client/render/frame.h"
#include "protocol/encoding.h"
#include "tests/unit/unit.h"

static const char event[] = "frame size=2x1 cell=5x8 later=1 reachable=0 backlight=cyan "
			    "cursor=underline,2,1 pixels=g000000100000000 text=||\033|";

static void a_frame_gives_its_dots_and_safe_text(void **state)
{
	struct frame frame;
	struct reason why;

	(void)state;
	assert_true(frame_parse(&frame, event, &why));
	assert_false(frame.is_reachable);
	assert_int_equal(frame.light, LIGHT_CYAN);
	assert_int_equal(frame.cells[0][0].character, '|');
	assert_int_equal(frame.cells[0][1].character, REPLACEMENT_CHARACTER);
	assert_int_equal(frame_dot(&frame, 0, 0), DOT_DARK);
	assert_int_equal(frame_dot(&frame, 1, 0), DOT_CLEAR);
	assert_int_equal(frame_dot(&frame, 4, 7), DOT_DARK);
	assert_int_equal(frame_dot(&frame, 5, 7), DOT_NONE);
	assert_int_equal(frame_dot(&frame, 6, 6), DOT_CLEAR);
	assert_int_equal(frame_dot(&frame, 6, 7), DOT_DARK);
	assert_int_equal(frame_dot(&frame, 12, 0), DOT_NONE);
}

static void a_frame_that_is_cut_or_too_large_is_refused(void **state)
{
	struct frame frame;
	struct reason why;
	char cut[sizeof event];

	(void)state;
	for (size_t length = 0; length < strlen(event); length++) {
		span_copy((struct span){ event, length }, cut, sizeof cut);
		assert_false(frame_parse(&frame, cut, &why));
	}
	assert_false(frame_parse(&frame, "frame size=81x1 cell=5x8 text=|", &why));
	assert_contains(why.text, "columns 81");
	assert_false(frame_parse(&frame, "frame size=1x1 cell=5x12 text=|", &why));
	assert_contains(why.text, "cell height 12");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_frame_gives_its_dots_and_safe_text),
		cmocka_unit_test(a_frame_that_is_cut_or_too_large_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
