#include "client/input/command.h"
#include "protocol/encoding.h"
#include "protocol/text.h"
#include "tests/unit/unit.h"

enum { ROUNDS = 5000, TEXT_SIZE = 16 };

static void roll_text(struct dice *dice, char text[TEXT_SIZE])
{
	static const char alphabet[] = "\"\\{}\n #-0nx\xC3\xA9";
	const uint32_t length = dice_roll(dice, TEXT_SIZE);

	for (uint32_t i = 0; i < length; i++)
		text[i] = alphabet[dice_roll(dice, sizeof alphabet - 1)];
	text[length] = '\0';
}

static struct text text_of(const struct command *command)
{
	const struct text text = text_open(span_skip(span_of(command->line), strlen("write")));

	assert_null(strpbrk(command->line, "\r\n"));
	assert_true(text.is_quoted);
	return text;
}

static void the_server_reads_any_text_back_as_it_was(void **state)
{
	char name[] = "write", given[TEXT_SIZE];
	struct dice dice = { 1 };
	struct command command;
	struct reason why;
	struct token token;

	(void)state;
	for (int round = 0; round < ROUNDS; round++) {
		roll_text(&dice, given);
		assert_true(command_from_arguments(&command, (char *[]){ name, given }, 2, false,
						   &why));

		struct text text = text_of(&command);

		for (struct span rest = span_of(given); rest.length;) {
			const uint32_t character =
				encoding_take(encoding_of(span_of(given)), &rest);

			assert_true(text_next(&text, &token, &why));
			assert_int_equal(token.kind,
					 character == '\n' ? TOKEN_NEWLINE : TOKEN_CHARACTER);
			assert_int_equal(token.kind == TOKEN_NEWLINE ? '\n' : token.code,
					 character);
		}
		assert_int_equal(text.rest.length, 0);
	}
}

static void markup_never_leaves_its_string(void **state)
{
	char name[] = "write", given[TEXT_SIZE];
	struct dice dice = { 2 };
	struct command command;
	struct reason why;

	(void)state;
	for (int round = 0; round < ROUNDS; round++) {
		roll_text(&dice, given);
		if (command_from_arguments(&command, (char *[]){ name, given }, 2, true, &why))
			text_of(&command);
		else
			assert_contains(why.text, "backslash");
	}
}

static void a_log_line_loses_its_colours_and_always_fits(void **state)
{
	char quotes[2 * LINE_LENGTH_MAX];
	struct command command;
	struct reason why;

	(void)state;
	assert_true(
		command_from_log_line(&command, span_of("\033[1;31mred\033[m \033["), false, &why));
	assert_string_equal(command.line, "print \"red \"");
	memset(quotes, '"', sizeof quotes);
	assert_true(command_from_log_line(&command, (struct span){ quotes, sizeof quotes }, false,
					  &why));
	text_of(&command);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_server_reads_any_text_back_as_it_was),
		cmocka_unit_test(markup_never_leaves_its_string),
		cmocka_unit_test(a_log_line_loses_its_colours_and_always_fits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
