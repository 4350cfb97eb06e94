#include "protocol/words.h"
#include "tests/unit/unit.h"

static void words_lose_their_quotes_and_end_at_a_comment(void **state)
{
	struct span rest = span_of(" one\t\"two\"  #three four");

	(void)state;
	assert_int_equal(word_count(rest), 2);
	assert_true(span_equals(word_take(&rest), "one"));
	assert_true(span_equals(word_take(&rest), "two"));
	assert_int_equal(word_take(&rest).length, 0);
}

static void a_number_is_whole_and_in_range(void **state)
{
	static const char *const wrong[] = { "", "-", "1x", "1.0", "0", "-1", "4294967297" };
	struct reason why;
	int value = 0;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(wrong); i++)
		assert_false(word_to_int(span_of(wrong[i]), "row", 1, 4, &value, &why));
	assert_false(word_to_int(span_of("5"), "row", 1, 4, &value, &why));
	assert_string_equal(why.text, "row 5 is outside 1-4");
	assert_true(word_to_int(span_of("04"), "row", 1, 4, &value, &why));
	assert_int_equal(value, 4);
}

static int thousandths(const char *word)
{
	struct reason why;
	int value;

	return word_to_thousandths(span_of(word), "time", 60, &value, &why) ? value : -1;
}

static void fractions_are_read_in_thousandths(void **state)
{
	(void)state;
	assert_int_equal(thousandths("60"), 60000);
	assert_int_equal(thousandths(".25"), 250);
	assert_int_equal(thousandths("1.23456"), 1234);
	assert_int_equal(thousandths("0.0001"), 1);
	assert_int_equal(thousandths("60.001"), -1);
	assert_int_equal(thousandths("-1"), -1);
	assert_int_equal(thousandths("."), -1);
	assert_int_equal(thousandths("1e3"), -1);
}

static void a_wrong_choice_lists_the_right_ones(void **state)
{
	static const char *const choices[] = { "off", "underline", "block", NULL };
	struct reason why;
	int index = 0;

	(void)state;
	assert_true(word_to_choice(span_of("BLOCK"), "cursor", choices, &index, &why));
	assert_int_equal(index, 2);
	assert_false(word_to_choice(span_of("\x1B%s"), "cursor", choices, &index, &why));
	assert_string_equal(why.text, "cursor '\\x1B%s' is unknown; use off, underline or block");
}

static void an_excerpt_is_bounded(void **state)
{
	char bytes[200];

	(void)state;
	memset(bytes, 0xFF, sizeof bytes);
	for (size_t plain = 0; plain < 4; plain++) {
		memset(bytes, 'a', plain);
		assert_contains(EXCERPT(((struct span){ bytes, sizeof bytes })), "\\xFF...");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(words_lose_their_quotes_and_end_at_a_comment),
		cmocka_unit_test(a_number_is_whole_and_in_range),
		cmocka_unit_test(fractions_are_read_in_thousandths),
		cmocka_unit_test(a_wrong_choice_lists_the_right_ones),
		cmocka_unit_test(an_excerpt_is_bounded),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
