#include <stdio.h>

#include "protocol/line.h"
#include "tests/unit/unit.h"

/* Delivers the stream `piece` bytes at a time, and checks the number and length of each line. */
static void assert_lines(struct span stream, size_t piece, const char *expected)
{
	struct line_scanner scanner = { 0 };
	struct span kept = span_head(stream, 0);
	char seen[200] = "";

	while (stream.length) {
		enum line_status status;
		struct span line;

		kept.length += span_head(stream, piece).length;
		stream = span_skip(stream, piece);
		while ((status = line_scan(&scanner, &kept, !stream.length, &line))) {
			if (status == LINE_TOO_LONG)
				sprintf(strchr(seen, '\0'), "%lu:long ", scanner.number);
			else
				sprintf(strchr(seen, '\0'), "%lu:%zu ", scanner.number,
					line.length);
		}
		assert_in_range(kept.length, 0, LINE_LENGTH_MAX + 3);
	}
	assert_string_equal(seen, expected);
}

static void every_ending_works_in_any_pieces(void **state)
{
	static const char stream[] = "\xEF\xBB\xBFx\nxx\r\nxxx\rxxxx\0\n\r\nxxxxx";

	(void)state;
	for (size_t piece = 1; piece < sizeof stream; piece++)
		assert_lines((struct span){ stream, sizeof stream - 1 }, piece,
			     "1:1 2:2 3:3 4:4 5:0 6:0 7:5 ");
}

static void a_line_past_the_limit_is_reported_once(void **state)
{
	static char stream[5 * LINE_LENGTH_MAX];

	(void)state;
	sprintf(stream, "%*s\r\n%*s\r\n%*s\nok\n", LINE_LENGTH_MAX, "", LINE_LENGTH_MAX + 1, "",
		2 * LINE_LENGTH_MAX + 9, "");
	for (size_t piece = 61; piece < 2 * sizeof stream; piece *= 2)
		assert_lines(span_of(stream), piece, "1:8192 2:long 3:long 4:2 ");
}

static void blanks_and_comments_are_no_commands(void **state)
{
	(void)state;
	assert_false(line_is_command(span_of(" \t")));
	assert_false(line_is_command(span_of("  # clear")));
	assert_true(line_is_command(span_of("  clear #")));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_ending_works_in_any_pieces),
		cmocka_unit_test(a_line_past_the_limit_is_reported_once),
		cmocka_unit_test(blanks_and_comments_are_no_commands),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
