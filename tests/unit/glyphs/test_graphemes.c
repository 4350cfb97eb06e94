#include <uchar.h>

#include "daemon/glyphs/graphemes.h"
#include "tests/unit/unit.h"

static void assert_reduces(const char32_t *text, const char32_t *cells)
{
	uint32_t characters[64];
	size_t count = 0;

	for (; text[count]; count++)
		characters[count] = text[count];
	count = graphemes_reduce(characters, count);
	for (size_t i = 0; i < count; i++)
		assert_int_equal(characters[i], cells[i]);
	assert_int_equal(cells[count], 0);
}

static void a_decomposed_letter_is_composed(void **state)
{
	(void)state;
	assert_reduces(U"e\u0301te\u0301 и\u0306 カ\u3099", U"été й ガ");
}

static void the_order_of_marks_does_not_matter(void **state)
{
	(void)state;
	assert_reduces(U"e\u0302\u0323e\u0323\u0302ê\u0323", U"ệệệ");
}

static void marks_that_do_not_compose_are_dropped(void **state)
{
	uint32_t flood[1000] = { 'q' };

	(void)state;
	for (size_t i = 1; i < 999; i++)
		flood[i] = 0x301;
	flood[999] = '!';
	assert_int_equal(graphemes_reduce(flood, 1000), 2);
	assert_int_equal(flood[0], 'q');
	assert_int_equal(flood[1], '!');
}

static void a_halfwidth_voicing_mark_joins_only_a_letter_that_takes_it(void **state)
{
	(void)state;
	assert_reduces(U"ｶﾞﾊﾟｱﾞ21ﾟC", U"ガパｱﾞ21ﾟC");
}

static void an_emoji_sequence_takes_one_cell(void **state)
{
	(void)state;
	assert_reduces(U"👩\u200D👧|🇵🇱🇸🇪|❤\uFE0F|👍🏽", U"👩|🇵🇸|❤|👍");
}

static void what_has_no_width_is_left_out(void **state)
{
	(void)state;
	assert_reduces(U"\u0301\uFEFFa\u200B\u00ADb\u202E", U"ab");
}

static void controls_and_non_characters_are_replaced(void **state)
{
	(void)state;
	assert_reduces(U"\t\a\x1B\x7F\x9B\u2028\xD800\xFFFFFFFF.",
		       U" \uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD\uFFFD.");
}

/* A soft hyphen after a character sends it the slow way, and takes no cell. */
static void the_quick_way_for_simple_characters_agrees_with_unicode(void **state)
{
	(void)state;
	for (uint32_t character = 0; character <= 0xFFFF; character++) {
		uint32_t quick[] = { 'a', character, 'b' };
		uint32_t slow[] = { 'a', character, 0xAD, 'b' };
		const size_t count = graphemes_reduce(quick, 3);

		/* These join what follows them. */
		if (quick[count - 1] != 'b')
			continue;
		assert_int_equal(graphemes_reduce(slow, 4), count);
		assert_memory_equal(quick, slow, count * sizeof(uint32_t));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_decomposed_letter_is_composed),
		cmocka_unit_test(the_order_of_marks_does_not_matter),
		cmocka_unit_test(marks_that_do_not_compose_are_dropped),
		cmocka_unit_test(a_halfwidth_voicing_mark_joins_only_a_letter_that_takes_it),
		cmocka_unit_test(an_emoji_sequence_takes_one_cell),
		cmocka_unit_test(what_has_no_width_is_left_out),
		cmocka_unit_test(controls_and_non_characters_are_replaced),
		cmocka_unit_test(the_quick_way_for_simple_characters_agrees_with_unicode),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
