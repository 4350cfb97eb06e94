#include <locale.h>

#include "client/input/scrollback.h"
#include "tests/unit/unit.h"

enum { ROUNDS = 2000, SHOWN_SIZE = SCROLLBACK_ROWS * (SCROLLBACK_TEXT_SIZE + 1) };

/* Writes the bytes in pieces of that size, and gives the rows with a '|' after each. */
static void show(struct span bytes, size_t piece_size, char shown[SHOWN_SIZE])
{
	struct scrollback *scrollback = test_calloc(1, sizeof *scrollback);

	for (; bytes.length; bytes = span_skip(bytes, piece_size))
		scrollback_write(scrollback, span_head(bytes, piece_size));
	scrollback_end_row(scrollback);
	*shown = '\0';
	for (uint64_t row = scrollback_first_row(scrollback); row < scrollback->row_count; row++) {
		scrollback_text(scrollback_row(scrollback, row), shown);
		shown = stpcpy(shown + strlen(shown), "|");
	}
	test_free(scrollback);
}

static void assert_shows(const char *bytes, const char *expected)
{
	char shown[SHOWN_SIZE];

	show(span_of(bytes), 1, shown);
	assert_string_equal(shown, expected);
}

static void escape_sequences_leave_no_trace(void **state)
{
	(void)state;
	assert_shows("\033[1;38:5:9mred\033(B\033[m \033[?25l\033=\0337\033[2 q.", "red .|");
	assert_shows("\033]0;títle\aa\033]8;;http://x/\033\\b\033]8;;\033\\", "ab|");
	assert_shows("\033Pq#0\033\\a\033kname\033\\b\033[1\030c", "abc|");
	assert_shows("\xEF\xBB\xBF"
		     "a\a\016\177\xC2\x9B"
		     "b",
		     "ab|");
}

static void a_broken_sequence_ends_with_its_line(void **state)
{
	(void)state;
	assert_shows("a\033]0;no end\nb\033[3\nc\033\nd\033é", "a|b|c|dé|");
}

static void returns_backspaces_and_tabs_move_the_cursor(void **state)
{
	(void)state;
	assert_shows("long row\rnew\r\n\r\n", "newg row|"
					      "|");
	assert_shows("\b\bN\bN_\bo|\b/\b-", "No-|");
	assert_shows("a\tb\t\n12345678\tc\r\tX", "a       b|12345678X       c|");
}

static void a_character_and_its_marks_take_one_column(void **state)
{
	(void)state;
	assert_shows("é€e\xCC\x81\tx", "é€e\xCC\x81     x|");
	assert_shows("ü\xCC\x81"
		     "bc\rA",
		     "Abc|");
	assert_shows("M\xFCller \xE9\b\xE8\tx\xE9", "M\xFCller \xE8        x\xE9|");
}

static void erasing_and_moving_work_as_on_a_terminal(void **state)
{
	(void)state;
	assert_shows("abcdef\033[3D\033[K!", "abc!|");
	assert_shows("abcdef\033[3G\033[1K", "   def|");
	assert_shows("abcdef\033[2K\033[2Cx", "        x|");
	assert_shows("a\nb\nc\n\033[2AB\033[9FA\033[9Ed", "A|B|c|d|");
	assert_shows("a\nb\nc\033[2F\033[C\033[J", "a|||");
	assert_shows("a\nb\n\033[H\033[2J\033[3Jc\033[5Ad", "cd|");
	assert_shows("a\n\033[H\033[Jb", "b|");
}

static void only_the_last_rows_are_kept(void **state)
{
	(void)state;
	assert_shows("0\n1\n2\n3\n4\n5\n6\n7\n8\n9\n\033[9Alost\033[EX", "X|3|4|5|6|7|8|9|");
}

static void the_size_of_the_pieces_changes_nothing(void **state)
{
	static const char alphabet[] =
		"\033\033[[]\\\a\b\t\r\n999AABCDEFGHJKmx \xC3\xA9\xCC\x81\xF0";
	char bytes[200], whole[SHOWN_SIZE], in_pieces[SHOWN_SIZE];
	struct dice dice = { 1 };

	(void)state;
	for (int round = 0; round < ROUNDS; round++) {
		for (size_t i = 0; i < sizeof bytes; i++)
			bytes[i] = alphabet[dice_roll(&dice, sizeof alphabet)];
		show((struct span){ bytes, sizeof bytes }, sizeof bytes, whole);
		show((struct span){ bytes, sizeof bytes }, 1 + dice_roll(&dice, 7), in_pieces);
		assert_string_equal(whole, in_pieces);
		assert_null(strpbrk(whole, "\033\a\b\t\r\n"));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(escape_sequences_leave_no_trace),
		cmocka_unit_test(a_broken_sequence_ends_with_its_line),
		cmocka_unit_test(returns_backspaces_and_tabs_move_the_cursor),
		cmocka_unit_test(a_character_and_its_marks_take_one_column),
		cmocka_unit_test(erasing_and_moving_work_as_on_a_terminal),
		cmocka_unit_test(only_the_last_rows_are_kept),
		cmocka_unit_test(the_size_of_the_pieces_changes_nothing),
	};

	setlocale(LC_CTYPE, "C.UTF-8");
	return cmocka_run_group_tests(tests, NULL, NULL);
}
