#include "protocol/notation.h"
#include "tests/unit/unit.h"

static const uint8_t bell[NOTATION_ROWS_MAX] = { 0x04, 0x0E, 0x0E, 0x0E, 0x1F, 0x00, 0x04 };

static void assert_rows(const char *text, enum notation_base base, int height,
			const uint8_t *expected)
{
	uint8_t rows[NOTATION_ROWS_MAX];
	struct reason why;

	if (!notation_parse(span_of(text), base, height, rows, &why))
		fail_msg("%s: %s", text, why.text);
	assert_memory_equal(rows, expected, sizeof rows);
}

static void every_notation_is_the_same_bell(void **state)
{
	static const char *const notations[] = {
		"04 0E 0E 0E 1F 00 04 00",
		"4 e e e 1f 0 4",
		"040e0e0e1f000400",
		"0x040E0E0E1F0004",
		"{0x04,0x0E,0x0E,0x0E,0x1F,0x00,0x04,0x00};",
		"04h,0eh,0eh,0eh,1fh,00h,04h",
		"$04,$0E,$0E,$0E,$1F,$00,$04",
		"0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b0, 0b00000100,",
		"B00100, B01110, B01110, B01110, B11111, B0, B100, B00000",
		"00100 01110 01110 01110 11111 00000 00100",
		"..#.. .###. .###. .###. ##### ..... ..#..",
		"E4 EE EE EE FF E0 E4 E0",
		"byte bell[8] = { 0x4, 0xE/* a */, 0xE, 0xE, 0x1F, 0x0, 0x4 }; // b = 1",
		"\"04 0E 0E 0E 1F 00 04\" # size = 7",
	};

	(void)state;
	for (size_t i = 0; i < COUNT_OF(notations); i++)
		assert_rows(notations[i], NOTATION_HEX, 8, bell);
	assert_rows("4,14,14,14,31,0,4,0", NOTATION_DECIMAL, 8, bell);
	assert_rows("04 0E 0E 0E 1F 00 04 00 00 00", NOTATION_HEX, 11, bell);
}

static void hex_that_resembles_something_else_stays_hex(void **state)
{
	(void)state;
	assert_rows("0b b1 10 11 19 01 00", NOTATION_HEX, 8,
		    (uint8_t[NOTATION_ROWS_MAX]){ 0x0B, 0x11, 0x10, 0x11, 0x19, 0x01 });
	assert_rows("10 11 19 0 0 0 0", NOTATION_HEX, 8,
		    (uint8_t[NOTATION_ROWS_MAX]){ 0x10, 0x11, 0x19 });
	assert_rows("0b00100101002100", NOTATION_HEX, 8,
		    (uint8_t[NOTATION_ROWS_MAX]){ 0x0B, 0x00, 0x10, 0x01, 0x01, 0x00, 0x01 });
	assert_rows("21 32 0 0 0 0 0", NOTATION_HEX, 8, (uint8_t[NOTATION_ROWS_MAX]){ 0x01, 0x12 });
}

static void wrong_rows_name_the_cause(void **state)
{
	static const char *const cases[][2] = {
		{ "", "not 0" },
		{ "1 2 3 4 5 6", "7 or 8 rows, not 6" },
		{ "1 2 3 4 5 6 7 8 9 1 2 3 4", "not 13" },
		{ "040e0e0e1f00040", "odd number" },
		{ "4,14,14,14,31,0,4,0", "-dec" },
		{ "1 2 zz 4 5 6 7", "row 3, 'zz'" },
		{ "1 2 3 4 5 6 100", "row 7, '100', is more than a byte" },
		{ "1 2 3 4 5 6 0x", "row 7" },
		{ "1 2 3 4 5 6 7 ####", "row 8, '####'" },
	};
	uint8_t rows[NOTATION_ROWS_MAX];
	struct reason why;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_false(notation_parse(span_of(cases[i][0]), NOTATION_HEX, 8, rows, &why));
		assert_contains(why.text, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_notation_is_the_same_bell),
		cmocka_unit_test(hex_that_resembles_something_else_stays_hex),
		cmocka_unit_test(wrong_rows_name_the_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
