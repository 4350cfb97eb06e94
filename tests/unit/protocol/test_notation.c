#include "protocol/notation.h"
#include "tests/unit/unit.h"

#define ROWS(...) ((const uint8_t[NOTATION_ROWS_MAX]){ __VA_ARGS__ })

static const uint8_t bell[NOTATION_ROWS_MAX] = { 0x04, 0x0E, 0x0E, 0x0E, 0x1F, 0x00, 0x04 };

static struct glyph_rows read_rows(const char *text, enum notation_base base, int height)
{
	struct glyph_rows glyph = { 0 };
	struct reason why;

	if (!notation_read(span_of(text), base, height, &glyph, &why))
		fail_msg("%s: %s", text, why.text);
	return glyph;
}

static void assert_rows(const char *text, enum notation_base base, const uint8_t *expected)
{
	const struct glyph_rows glyph = read_rows(text, base, 8);

	for (int i = 0; i < NOTATION_ROWS_MAX; i++)
		if (glyph.rows[i] != expected[i])
			fail_msg("%s: row %d is %02X, not %02X", text, i + 1, glyph.rows[i],
				 expected[i]);
}

static void assert_bells(const char *const *texts, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		assert_rows(texts[i], NOTATION_AUTO, bell);
		assert_false(read_rows(texts[i], NOTATION_AUTO, 8).is_ambiguous);
	}
}

static void every_kind_of_number_is_read(void **state)
{
	static const char *const texts[] = {
		"04 0E 0E 0E 1F 00 04 00",
		"4 e e e 1f 0 4",
		"04 ; 0E ; 0E ; 0E ; 1F ; 00 ; 04",
		"040e0e0e1f000400",
		"0x040E0E0E1F0004",
		"04h,0eh,0eh,0eh,1fh,00h,04h",
		"0x04H,0x0EH,0x0EH,0x0EH,0x1FH,0x00H,0x04H",
		"$04,$0E,$0E,$0E,$1F,$00,$04",
		"&H04, &H0E, &HE, &B1110, &H1F, &H0, &H4",
		"0b00100, 0b01110, 0b01110, 0b01110, 0b11111, 0b0, 0b000_00100,",
		"B00100, B01110, B01110, B01110, B11111, B0, B100, B00000",
		"%00100 %01110 %01110 %01110 %11111 %0 %00000100",
		"00100b,01110b,01110B,1110b,11111b,0b,100b",
		"b'00100', B'01110', h'0E', d'14', b'11111', b'0', b'100'",
		"0o4, 0o16, 0o16, 0x0Eu, 0o37, 0o0, 0o4",
		"00100 01110 01110 01110 11111 00000 00100",
		"..#.. .###. .###. .###. ##### ..... ..#..",
		"..*.. .***. _XXX_ -###- ***** ----- ..*..",
		"E4 EE EE EE FF E0 E4 E0",
	};

	(void)state;
	assert_bells(texts, COUNT_OF(texts));
}

static void the_code_around_the_rows_is_left_out(void **state)
{
	static const char *const texts[] = {
		"{0x04,0x0E,0x0E,0x0E,0x1F,0x00,0x04,0x00};",
		"byte bell[8] = { 0x4, 0xE/* a */, 0xE, 0xE, 0x1F, 0x0, 0x4 }; // b = 1",
		"\"04 0E 0E 0E 1F 00 04\" # size = 7",
		"#define BELL {4,14,14,14,31,0,4,0}",
		"let bell: [u8; 8] = [4, 14, 14, 14, 31, 0, 4, 0];",
		"bell = bytes([4, 14, 14, 14, 31, 0, 4, 0])",
		"lcd.create_char(1, [4, 14, 14, 14, 31, 0, 4])",
		"lcd.custom_char(0, bytearray(b'\\x04\\x0e\\x0e\\x0e\\x1f\\x00\\x04\\x00'))",
		"new byte[] { (byte)4, (byte)14, 14, 14, 31, 0, 4 }",
		"{\"bell\": [4, 14, 14, 14, 31, 0, 4], \"slot\": 3}",
		"db $04,$0E,$0E,$0E,$1F,$00,$04",
		"db $04 $0E $0E $0E $1F $00 $04",
		"db 04 0E 0E 0E 1F 00 04",
		"db 4 14 14 14 31 0 4",
		"dc $04,$0E,$0E,$0E,$1F,$00,$04",
		"de 4,14,14,14,31,0,4",
		"DA 0x04,0x0E,0x0E,0x0E,0x1F,0x00,0x04",
		"bell dd 4, 14, 14, 14, 31, 0, 4",
		"bell: DB 4,14,14,14,31,0,4;1,2",
		"face .byte 4,14,14,14,31,0,4,0 ; it's a bell",
		"100 DATA 4,14,14,14,31,0,4,0",
		"Deflcdchar 1 , 4 , 14 , 14 , 14 , 31 , 32 , 4 , 32 ' it's for slots (0-7)",
		"Deflcdchar [0], 228, 238, 238, 238, 255, 224, 228",
		"LCDOUT $FE,$48,4,14,14,14,31,0,4 'bell",
		"put(4); put(14); put(14); put(14); put(31); put(0); put(4);",
	};

	(void)state;
	assert_bells(texts, COUNT_OF(texts));
}

static void rows_may_be_on_several_lines(void **state)
{
	static const char *const texts[] = {
		"04 0E 0E 0E 1F 00 04 00\n",
		("\xEF\xBB\xBF// A bell {1}\r\nbyte bell[8] = {\r\n\xC2\xA0 B00100, // 1\r\n  "
		 "B01110,\r\n"
		 "B01110,\r\nB01110, /* 4,\r\n5 */\r\nB11111,\r\nB00000,\r\nB00100\r\n};\r\n"
		 "lcd.createChar(0, bell);\r\n"),
		"bell = (  # it's 5x8\n 4,  # ..#..\n 14,\n 14,\n 14,\n 31,\n 0,\n 4,\n)\n",
		"- position: 0\n  data:\n  - 4\n  - 14 # 2\n  - 14\n  - 14\n  - 31\n  - 0\n  - 4\n",
		"- data:\n  - 4\n  - 14\n  - 14\n  - 14\n  - 31\n  - 0\n  - 4\n  position: 1\n",
		("; bell; 8 rows\nbell:\n\tretlw b'00100' ; 1\n\tretlw 14\n\tretlw 14\n\tretlw 14\n"
		 "\tretlw 31\n\tretlw 0\n\tretlw 4\n"),
		"BELL\ndb 4\ndb 14\ndb 14\ndb 14\ndb 31\ndb 0\ndb 4",
		"[\n'  *  ',\n' *** ',\n' *** ',\n\" ### \",\n\"#####\",\n'     ',\n'  #  ']",
		"{ 4, -- top\n14, 14, \\\n14, 31, 0, 4 }",
		"#\n# # # # # #\n4, # #\n14, 14, 14, 31, 0, 4",
		"..#..\n.###.\n.###.\n.###.\n#####\n.....\n..#..\n",
	};

	(void)state;
	assert_bells(texts, COUNT_OF(texts));
}

static void plain_numbers_in_source_code_are_decimal(void **state)
{
	(void)state;
	assert_rows("{0,4,14,0,0,14,4,0}", NOTATION_AUTO, ROWS(0, 4, 14, 0, 0, 14, 4));
	assert_rows("\"{0,4,14,0,0,0,0}\"", NOTATION_AUTO, ROWS(0, 4, 14));
	assert_rows("(00,04,14,08,09,10,04)", NOTATION_AUTO, ROWS(0, 4, 14, 8, 9, 10, 4));
	assert_rows("{0,4,0x0C,14,0,0,0}", NOTATION_AUTO, ROWS(0, 4, 12, 14));
	assert_rows("0,4,0x0C,14,0,0,0", NOTATION_AUTO, ROWS(0, 4, 12, 14));
	assert_rows("{B1,B0,B1,B0,B1,B1,B1}", NOTATION_AUTO, ROWS(1, 0, 1, 0, 1, 1, 1));
	assert_rows("B1 B0 B1 B0 B1 B1 B1", NOTATION_AUTO, ROWS(1, 0, 1, 0, 1, 1, 1));
	assert_true(read_rows("{0,4,14,0,0,14,4,0}", NOTATION_AUTO, 8).is_decimal);
}

static void a_comma_list_is_decimal_if_a_row_shows_it(void **state)
{
	(void)state;
	assert_rows("7,5,7,32,32,32,32,32", NOTATION_AUTO, ROWS(7, 5, 7));
	assert_rows("4,14,14,14,31,0,4,0", NOTATION_AUTO, bell);
	assert_rows("228,14,14,14,255,0,4", NOTATION_AUTO, bell);
	assert_rows("004,014,014,014,031,000,004", NOTATION_AUTO, bell);
}

static void hex_that_resembles_something_else_stays_hex(void **state)
{
	(void)state;
	assert_rows("0b b1 10 11 19 01 00", NOTATION_AUTO, ROWS(0x0B, 0x11, 0x10, 0x11, 0x19, 1));
	assert_rows("0b00100101002100", NOTATION_AUTO, ROWS(0x0B, 0, 0x10, 1, 1, 0, 1));
	assert_rows("{04,0E,11,0,0,0,0}", NOTATION_AUTO, ROWS(0x04, 0x0E, 0x11));
	assert_rows("{1B,11,0,0,0,0,0}", NOTATION_AUTO, ROWS(0x1B, 0x11));
	assert_rows("DB E4 0 0 0 0 DB E1", NOTATION_AUTO, ROWS(0x1B, 4, 0, 0, 0, 0, 0x1B, 1));
	assert_rows("DE 0 DA 0 0 0 0", NOTATION_AUTO, ROWS(0x1E, 0, 0x1A));
	assert_rows("04 DE 0 0 0 0 0", NOTATION_AUTO, ROWS(0x04, 0x1E));
	assert_rows("E4 DB 0 0 0 0 0", NOTATION_AUTO, ROWS(0x04, 0x1B));
	assert_rows("DE\nDA\n0\n0\n0\n0\n0", NOTATION_AUTO, ROWS(0x1E, 0x1A));
	assert_rows("DE DA\n0 0\n0 0\n0", NOTATION_AUTO, ROWS(0x1E, 0x1A));
	assert_rows("db,e4,0,0,0,0,0", NOTATION_AUTO, ROWS(0x1B, 0x04));
	assert_rows("bytes.fromhex('04 10 11 00 00 00 00')", NOTATION_AUTO, ROWS(4, 0x10, 0x11));
	assert_rows("b'\\x10\\n\\t\\r\\x00\\x00\\x00'", NOTATION_AUTO, ROWS(0x10, 10, 9, 13));
	assert_rows("21 32 0 0 0 0 0", NOTATION_AUTO, ROWS(0x01, 0x12));
	assert_rows("21,33,0,0,0,0,0", NOTATION_AUTO, ROWS(0x01, 0x13));
}

static void a_list_that_could_be_either_is_hex_and_says_so(void **state)
{
	static const char either[] = "0,4,14,0,0,14,4,0";

	(void)state;
	assert_rows(either, NOTATION_AUTO, ROWS(0, 4, 0x14, 0, 0, 0x14, 4));
	assert_true(read_rows(either, NOTATION_AUTO, 8).is_ambiguous);
	assert_true(read_rows("7 5 7 32 32 32 32 32", NOTATION_AUTO, 8).is_ambiguous);
	assert_false(read_rows(either, NOTATION_HEX, 8).is_ambiguous);
	assert_false(read_rows(either, NOTATION_DECIMAL, 8).is_ambiguous);
	assert_false(read_rows("1 2 3 4 5 6 9", NOTATION_AUTO, 8).is_ambiguous);
	assert_false(read_rows("00041400001404", NOTATION_AUTO, 8).is_ambiguous);
}

static void a_flag_forces_the_base(void **state)
{
	(void)state;
	assert_rows("4 14 14 14 31 0 4", notation_base_of_flag(span_of("-dec")), bell);
	assert_rows("{004,014,014,014,031,0,4}", NOTATION_DECIMAL, bell);
	assert_rows("{10,31,B1,0,0,0,0}", notation_base_of_flag(span_of("-HEX")),
		    ROWS(0x10, 0x11, 0x11));
	assert_int_equal(notation_base_of_flag(span_of("-decimal")), NOTATION_AUTO);
}

static void either_font_may_be_asked_for(void **state)
{
	static const char tall[] = "04 0E 0E 0E 1F 00 04 00 00 01";

	(void)state;
	assert_int_equal(read_rows(tall, NOTATION_AUTO, 11).rows[9], 1);
	assert_int_equal(read_rows(tall, NOTATION_AUTO, NOTATION_ANY_HEIGHT).count, 10);
	assert_int_equal(read_rows("1 2 3 4 5 6 7", NOTATION_AUTO, NOTATION_ANY_HEIGHT).count, 7);
}

static void wrong_rows_name_the_cause(void **state)
{
	static const char *const cases[][2] = {
		{ "", "not 0" },
		{ "1 2 3 4 5 6", "7 or 8 rows, not 6; they end at '6'" },
		{ "1 2 3 4 5 6 7 8 9 1 2 3 4", "not 13; row 9, '9'" },
		{ "create_char(1, [1, 2, 3, 4, 5, 6])", "not 6" },
		{ "040e0e0e1f00040", "odd number" },
		{ "4 14 14 14 31 0 4 0", "say -dec or -hex" },
		{ "4 14 0x0C 14 31 0 4 0", "say -dec or -hex" },
		{ "{04, 016, 016, 016, 037, 0, 04}", "row 2, '016', may be octal" },
		{ "04, 016, 016, 016, 037, 0, 04", "row 5, '037', may be octal" },
		{ "1 2 zz 4 5 6 7", "row 3, 'zz'" },
		{ "- zz\n- 1\n- 2\n- 3\n- 4\n- 5\n- 6\n- 7", "row 1, 'zz'" },
		{ "1 2 zz", "row 3, 'zz'" },
		{ "1 2 3 4 5 6 7 8 bell", "'bell'" },
		{ "1 2 3 4 5 6 100", "row 7, '100', is more than a byte in hex; say -dec" },
		{ "{1,2,3,4,5,6,256}", "row 7, '256', is more than a byte" },
		{ "{1,2,3,4,5,6,-7}", "row 7, '-7'" },
		{ "1 2 3 4 5 6 0x", "row 7" },
		{ "1 2 3 4 5 6 7 ####", "row 8, '####'" },
		{ "#####\n#   #\n#####\n#####\n#####\n#####\n#####\n#####\n", "row 2, '#'" },
		{ "{1,2,3,4,5,6,7,(1<<2)}", "'('" },
		{ "{(1<<2),1,2,3,4,5,6,7}", "')'" },
		{ "{{1,2,3,4,5,6,7},{8,2,3,4,5,6,7}}", "second glyph starts at '8'" },
		{ "command(64); put(1); put(2); put(3); put(4); put(5); put(6); put(7);", "not 1" },
	};
	struct glyph_rows glyph;
	struct reason why;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		if (notation_read(span_of(cases[i][0]), NOTATION_AUTO, 8, &glyph, &why))
			fail_msg("%s was accepted", cases[i][0]);
		assert_contains(why.text, cases[i][1]);
	}
	assert_false(notation_read((struct span){ "4\0,\0", 4 }, NOTATION_AUTO, 8, &glyph, &why));
	assert_contains(why.text, "UTF-16");
	assert_false(notation_read(span_of("4,E,0,0,0,0,0"), NOTATION_DECIMAL, 8, &glyph, &why));
	assert_contains(why.text, "row 2, 'E', is not decimal");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_kind_of_number_is_read),
		cmocka_unit_test(the_code_around_the_rows_is_left_out),
		cmocka_unit_test(rows_may_be_on_several_lines),
		cmocka_unit_test(plain_numbers_in_source_code_are_decimal),
		cmocka_unit_test(a_comma_list_is_decimal_if_a_row_shows_it),
		cmocka_unit_test(hex_that_resembles_something_else_stays_hex),
		cmocka_unit_test(a_list_that_could_be_either_is_hex_and_says_so),
		cmocka_unit_test(a_flag_forces_the_base),
		cmocka_unit_test(either_font_may_be_asked_for),
		cmocka_unit_test(wrong_rows_name_the_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
