#include <uchar.h>

#include "backends/hd44780/charset/font.h"
#include "daemon/glyphs/builtin.h"
#include "daemon/glyphs/repertoire.h"
#include "daemon/glyphs/substitutes.h"
#include "protocol/span.h"
#include "tests/unit/unit.h"

enum { ALPHABET_MAX = 400 };

/* Within one alphabet, no two characters may look the same. */
static const char32_t *const alphabets[] = {
	U"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	U"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿ"
	U"ĀāĂăĄąĆćĈĉĊċČčĎďđĒēĔĕĖėĘęĚěĜĝĞğĠġĢģĤĥĦħĨĩĪīĬĭĮįİıĲĳĴĵĶķĸĹĺĻļĽľĿŀ"
	U"ŁłŃńŅņŇňŉŊŋŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŦŧŨũŪūŬŭŮůŰűŲųŴŵŶŷŸŹźŻżŽžſ"
	U"ƠơƯưȘșȚțẀẁẂẃẄẅỲỳƷʒǮǯǤǥǦǧǨǩȞȟƏəẞḂḃḊḋḞḟṀṁṖṗṠṡṪṫ",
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

		/* Nothing in ASCII looks like most letters of these scripts, or like infinity. */
		const bool may_be_replaced = is_greek_or_cyrillic(alphabet[i]) ||
					     alphabet[i] >= U'ァ' || alphabet[i] == U'∞';

		if (!appearance.is_faithful || appearance.code == NO_CODE ||
		    (appearance.code == REPLACEMENT_CODE && !may_be_replaced))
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
	for (enum rom rom = ROM_A00; rom <= ROM_ST7066_0B; rom++) {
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
	static const char32_t sent[] = U"ệộẾắớἄạＡ\u2003あが①ἀ漢⑩∉\uFFFD";
	static const char32_t shown[] = U"êôÊăơάaA アガ1α????";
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

static void an_emoji_shows_as_its_built_in_glyph(void **state)
{
	static const char32_t sent[] = U"🌡🔋🔒🔓💧🏠🔥⏰📶🔌💡🚪";
	static const char *const names[] = { "thermometer", "battery", "lock",	"unlock",
					     "drop",	    "house",   "flame", "clock",
					     "signal",	    "plug",    "bulb",	"door" };
	struct repertoire repertoire;
	bitmap_t bitmap;

	(void)state;
	repertoire_init(&repertoire, ROM_A02, CELL_HEIGHT_5X8);
	for (size_t i = 0; sent[i]; i++) {
		assert_true(builtin_find(span_of(names[i]), &bitmap));
		assert_int_equal(repertoire_appearance(&repertoire, sent[i]).bitmap, bitmap);
		assert_true(repertoire_appearance(&repertoire, sent[i]).is_faithful);
	}
}

/* This also shows that no chain of substitutes runs in a circle. */
/* The nearest bitmap to a globe is a 6, and to a drop a cent sign. */
static void an_emoji_without_a_slot_is_not_taken_for_text(void **state)
{
	struct repertoire repertoire;

	(void)state;
	repertoire_init(&repertoire, ROM_A00, CELL_HEIGHT_5X8);
	for (const char32_t *emoji = U"🌐💧💡🔑🌧"; *emoji; emoji++)
		assert_int_equal(repertoire_appearance(&repertoire, *emoji).code, '?');
	assert_int_equal(repertoire_appearance(&repertoire, U'ℹ').code, 'i');
}

static void every_character_has_a_rom_code_or_a_bitmap(void **state)
{
	struct repertoire repertoire;

	(void)state;
	for (enum rom rom = ROM_A00; rom <= ROM_ST7066_0B; rom++) {
		repertoire_init(&repertoire, rom, CELL_HEIGHT_5X8);
		for (uint32_t character = 0; character < (rom ? 0x3100U : 0x20000U); character++) {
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
		cmocka_unit_test(an_emoji_shows_as_its_built_in_glyph),
		cmocka_unit_test(an_emoji_without_a_slot_is_not_taken_for_text),
		cmocka_unit_test(every_character_has_a_rom_code_or_a_bitmap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
