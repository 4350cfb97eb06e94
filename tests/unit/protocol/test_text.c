#include <stdio.h>

#include "protocol/text.h"
#include "tests/unit/unit.h"

/* Spells the tokens out, and returns false if the text is refused. */
static bool spell(const char *argument, char *out, struct reason *why)
{
	struct text text = text_open(span_of(argument));

	*out = '\0';
	for (struct token token; text_next(&text, &token, why);) {
		if (token.kind == TOKEN_END)
			return true;
		if (token.kind == TOKEN_GLYPH)
			out += sprintf(out, "<%s>", EXCERPT(token.name));
		else if (token.kind == TOKEN_NEWLINE)
			out += sprintf(out, "<LF>");
		else if (token.kind == TOKEN_ROM_CODE)
			out += sprintf(out, "<ROM %X>", token.code);
		else
			out += sprintf(out, token.code < 0x80 ? "%c" : "<U+%X>", token.code);
	}
	return false;
}

static void only_one_quoted_string_has_escapes(void **state)
{
	static const char *const cases[][2] = {
		{ "", "" },
		{ " C:\\new {x} 100%", "C:\\new {x} 100%" },
		{ "   7 ", "  7 " },
		{ " \"a\" or \"b\"", "\"a\" or \"b\"" },
		{ " \"open\\\"", "\"open\\\"" },
		{ " \"", "\"" },
		{ "  \" {bell}\\n\"  ", " <bell><LF>" },
		{ " \"\\0\\7\\x01\\x0F\\x10\\xff\"", "<0><7><1><7><ROM 10><ROM FF>" },
		{ " \"\\\\\\\"\\{}\"", "\\\"{}" },
		{ " \xC3\xA9 \xE2\x82\xAC", "<U+E9> <U+20AC>" },
		{ " \xDF\xAB \xFC\x80", "<U+DF><U+AB> <U+FC><U+20AC>" },
	};
	struct reason why;
	char out[100];

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_true(spell(cases[i][0], out, &why));
		assert_string_equal(out, cases[i][1]);
	}
}

static void a_wrong_escape_names_the_way_out(void **state)
{
	static const char *const cases[][2] = {
		{ " \"\\q\"", "\\q is no escape" },  { " \"\\8\"", "\\8 is no escape" },
		{ " \"\\x1\"", "two hex digits" },   { " \"{bell\"", "no closing }" },
		{ " \"{a b}\"", "\\{ for a brace" }, { " \"{}\"", "glyph name" },
	};
	struct reason why;
	char out[100];

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_false(spell(cases[i][0], out, &why));
		assert_contains(why.text, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_one_quoted_string_has_escapes),
		cmocka_unit_test(a_wrong_escape_names_the_way_out),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
