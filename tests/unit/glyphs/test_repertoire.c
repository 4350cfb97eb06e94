#include <uchar.h>

#include "backends/hd44780/charset/font.h"
#include "daemon/glyphs/repertoire.h"
#include "protocol/span.h"
#include "tests/unit/unit.h"

enum { ALPHABET_MAX = 400 };

/* Within one alphabet, no two characters may look the same. */
static const char32_t *const alphabets[] = {
	U"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	U"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿ"
	U"ĀāĂăĄąĆćĈĉĊċČčĎďđĒēĔĕĖėĘęĚěĜĝĞğĠġĢģĤĥĦħĨĩĪīĬĭĮįİıĲĳĴĵĶķĸĹĺĻļĽľĿŀ"
	U"ŁłŃńŅņŇňŉŊŋŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŦŧŨũŪūŬŭŮůŰűŲųŴŵŶŷŸŹźŻżŽžſ"
	U"ȘșȚțẀẁẂẃẄẅỲỳƷʒǮǯǤǥǦǧǨǩȞȟƏəẞḂḃḊḋḞḟṀṁṖṗṠṡṪṫ",
	U"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩΆΈΉΊΌΎΏΪΫαβγδεζηθικλμνξοπρςστυφχψωάέήίόύώϊϋΐΰ",
	U"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯҐЄІЇЎЂЈЉЊЋЏЃЅЌЀЍ"
	U"абвгдеёжзийклмнопрстуфхцчшщъыьэюяґєіїўђјљњћџѓѕќѐѝ",
	U"ァアィイゥウェエォオカガキギクグケゲコゴサザシジスズセゼソゾタダチヂッツヅテデトド"
	U"ナニヌネノハバパヒビピフブプヘベペホボポマミムメモャヤュユョヨラリルレロヮワヰヱヲンヴヵ"
	U"ヶ",
	U"‘’“”„«»‹›–…$"
	U"¢£¤¥€₴₹₺₽₿←↑→↓↔↕↖↗↘↙±×÷≈≠≤≥√∞",
};

static void check_alphabet(const struct repertoire *repertoire, const char32_t *alphabet)
{
	bitmap_t seen[ALPHABET_MAX];

	for (size_t i = 0; alphabet[i]; i++) {
		struct appearance appearance = repertoire_appearance(repertoire, alphabet[i]);

		if (!appearance.is_faithful || appearance.code == NO_CODE ||
		    appearance.code == REPLACEMENT_CODE)
			fail_msg("U+%04X lacks a drawing or a stand-in", alphabet[i]);
		seen[i] = appearance.bitmap;
		for (size_t other = 0; other < i; other++)
			if (seen[other] == appearance.bitmap)
				fail_msg("U+%04X looks like U+%04X", alphabet[i], alphabet[other]);
	}
}

static void each_letter_has_a_drawing_of_its_own_and_a_stand_in(void **state)
{
	struct repertoire repertoire;

	(void)state;
	for (enum rom rom = ROM_A00; rom <= ROM_A02; rom++) {
		repertoire_init(&repertoire, rom, CELL_HEIGHT_5X8);
		for (size_t i = 0; i < COUNT_OF(alphabets); i++)
			check_alphabet(&repertoire, alphabets[i]);
	}
}

static void whole_blocks_of_unicode_are_covered(void **state)
{
	static const char32_t ranges[][2] = {
		{ U' ', U'~' }, { 0xA0, U'¬' }, { U'®', U'ſ' }, { U'▀', U'▟' }, { U'｡', U'ﾟ' },
	};
	struct repertoire repertoire;

	(void)state;
	repertoire_init(&repertoire, ROM_A02, CELL_HEIGHT_5X8);
	for (size_t i = 0; i < COUNT_OF(ranges); i++)
		for (uint32_t character = ranges[i][0]; character <= ranges[i][1]; character++)
			if (!repertoire_appearance(&repertoire, character).is_faithful)
				fail_msg("U+%04X has no drawing", character);
}

static void what_has_no_drawing_shows_plainer_or_as_the_replacement(void **state)
{
	static const char32_t sent[] = U"ếＡ\u2003あが①ἀ漢⑩∉\uFFFD";
	static const char32_t shown[] = U"eA アガ1α????";
	struct repertoire repertoire;

	(void)state;
	repertoire_init(&repertoire, ROM_A00, CELL_HEIGHT_5X8);
	for (size_t i = 0; sent[i]; i++) {
		struct appearance appearance = repertoire_appearance(&repertoire, sent[i]);

		assert_false(appearance.is_faithful);
		assert_int_equal(appearance.bitmap,
				 repertoire_appearance(&repertoire, shown[i]).bitmap);
	}
}

/* This also shows that no chain of substitutes runs in a circle. */
static void every_character_has_a_rom_code_or_a_bitmap(void **state)
{
	struct repertoire repertoire;

	(void)state;
	for (enum rom rom = ROM_A00; rom <= ROM_A02; rom++) {
		repertoire_init(&repertoire, rom, CELL_HEIGHT_5X8);
		for (uint32_t character = 0; character < 0x20000; character++) {
			struct appearance appearance = repertoire_recall(&repertoire, character);

			if (appearance.needs_slot)
				assert_in_range(appearance.bitmap, 1,
						bitmap_band(0, 8, CELL_ROW_MASK));
			else
				assert_in_range(appearance.code, FIRST_ROM_CODE, UINT8_MAX);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_letter_has_a_drawing_of_its_own_and_a_stand_in),
		cmocka_unit_test(whole_blocks_of_unicode_are_covered),
		cmocka_unit_test(what_has_no_drawing_shows_plainer_or_as_the_replacement),
		cmocka_unit_test(every_character_has_a_rom_code_or_a_bitmap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
