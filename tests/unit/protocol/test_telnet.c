#include "protocol/telnet.h"
#include "tests/unit/unit.h"

#define BYTES(literal) ((struct span){ (literal), sizeof(literal) - 1 })

enum { INPUT_MAX = 64 };

static void assert_filtered_in_any_pieces(struct span input, struct span expected)
{
	for (size_t piece = 1; piece <= input.length; piece++) {
		struct telnet telnet = { 0 };
		char buffer[TELNET_FILTERED_SIZE(INPUT_MAX)];
		char out[INPUT_MAX];
		size_t length = 0;

		for (struct span rest = input; rest.length; rest = span_skip(rest, piece)) {
			const struct span made =
				telnet_filter(&telnet, span_head(rest, piece), buffer);

			assert_true(made.length <= TELNET_FILTERED_SIZE(piece));
			memcpy(out + length, made.bytes, made.length);
			length += made.length;
		}
		assert_int_equal(length, expected.length);
		assert_memory_equal(out, expected.bytes, length);
	}
}

static void options_before_the_first_command_go(void **state)
{
	(void)state;
	assert_filtered_in_any_pieces(BYTES("\xFF\xFB\x1F\xFF\xFB\x20\xFF\xFD\x01help\r\n"),
				      BYTES("help\r\n"));
}

static void later_commands_go_too(void **state)
{
	(void)state;
	/* A window 255 columns wide and 240 high, a refusal, and a no-op within a word. */
	assert_filtered_in_any_pieces(BYTES("\xFF\xFD\x03g\xFF\xFA\x1F\0\xFF\xFF\0\xF0\xFF\xF0o"
					    "\xFF\xFE\x0At\xFF\xF1o"),
				      BYTES("goto"));
}

static void a_doubled_iac_is_one_data_byte(void **state)
{
	(void)state;
	assert_filtered_in_any_pieces(BYTES("\xFF\xFD\x03x\xFF\xFF\xFBy"), BYTES("x\xFF\xFBy"));
}

static void latin1_and_utf16_pass_untouched(void **state)
{
	const struct span streams[] = {
		BYTES("hello\nwidget_set s w 1 1 \xFF\xFF\xFB\xFF\xFDx\n"),
		BYTES("\xFF\xFEh\0\xFF\xFBi\0"),
		BYTES("\xFE\xFF\0h\xFF\xFD\0i"),
		BYTES("\xFFx\xFF\xFB\x01"),
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(streams); i++)
		assert_filtered_in_any_pieces(streams[i], streams[i]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(options_before_the_first_command_go),
		cmocka_unit_test(later_commands_go_too),
		cmocka_unit_test(a_doubled_iac_is_one_data_byte),
		cmocka_unit_test(latin1_and_utf16_pass_untouched),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
