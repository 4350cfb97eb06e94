#include "backends/hd44780/charset/rom.h"

#include <string.h>

#include "backends/hd44780/charset/font.h"
#include "backends/hd44780/charset/sheet.h"

enum { FIRST_CODE = 0x10, CODE_COUNT = 0x100 - FIRST_CODE, TALL_HEIGHT = 10 };

/*
 * Of characters that are drawn alike, these tables name the one that the font has. The last two
 * hold only the codes on which two sources agree; docs/glyphs.md names them.
 */
/* clang-format off */
static const char16_t characters[][CODE_COUNT + 1] = {
	[ROM_A00] =
		/* 10 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* 20 */ u" !\"#$%&'()*+,-./"
		/* 30 */ u"0123456789:;<=>?"
		/* 40 */ u"@ABCDEFGHIJKLMNO"
		/* 50 */ u"PQRSTUVWXYZ[¥]^_"
		/* 60 */ u"`abcdefghijklmno"
		/* 70 */ u"pqrstuvwxyz{|}→←"
		/* 80 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* 90 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* A0 */ u"\0｡｢｣､·ｦｧｨｩｪｫｬｭｮｯ"
		/* B0 */ u"-ｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ"
		/* C0 */ u"ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ"
		/* D0 */ u"ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞ°"
		/* E0 */ u"αäβεμσρg√\0j\0¢\0ñö"
		/* F0 */ u"pqθ∞ΩüΣπ\0y千万円÷\0█",
	[ROM_A02] =
		/* 10 */ u"▶◀“”⏫⏬●↲↑↓→←≤≥▲▼"
		/* 20 */ u" !\"#$%&'()*+,-./"
		/* 30 */ u"0123456789:;<=>?"
		/* 40 */ u"@ABCDEFGHIJKLMNO"
		/* 50 */ u"PQRSTUVWXYZ[\\]^_"
		/* 60 */ u"`abcdefghijklmno"
		/* 70 */ u"pqrstuvwxyz{|}~⌂"
		/* 80 */ u"БДЖЗИЙЛПУЦЧШЩЪЫЭ"
		/* 90 */ u"α♪ΓπΣσ♬τ⍾ΘΩδ∞♥ε∩"
		/* A0 */ u"⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘"
		/* B0 */ u"°±²³₧μ¶·ω¹º»¼½¾¿"
		/* C0 */ u"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ"
		/* D0 */ u"ÐÑÒÓÔÕÖ×ΦÙÚÛÜÝÞß"
		/* E0 */ u"àáâãäåæçèéêëìíîï"
		/* F0 */ u"ðñòóôõö÷φùúûüýþÿ",
	[ROM_ASCII] =
		/* 10 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* 20 */ u" !\"#$%&'()*+,-./"
		/* 30 */ u"0123456789:;<=>?"
		/* 40 */ u"@ABCDEFGHIJKLMNO"
		/* 50 */ u"PQRSTUVWXYZ[\0]^_"
		/* 60 */ u"`abcdefghijklmno"
		/* 70 */ u"pqrstuvwxyz",
	[ROM_CYRILLIC] =
		/* 10 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* 20 */ u" !\"#$%&'()*+,-./"
		/* 30 */ u"0123456789:;<=>?"
		/* 40 */ u"@ABCDEFGHIJKLMNO"
		/* 50 */ u"PQRSTUVWXYZ[\0]^_"
		/* 60 */ u"`abcdefghijklmno"
		/* 70 */ u"pqrstuvwxyz\0\0\0\0\0"
		/* 80 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* 90 */ u"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
		/* A0 */ u"БΓËЖЗИЙЛПУΦЧШЪЫЭ"
		/* B0 */ u"ЮЯбвгëжзийĸлмнпт"
		/* C0 */ u"чшъыьэюя\0\0\0\0\0\0\0\0"
		/* D0 */ u"\0\0\0\0\0\0\0\0\0↑↓\0\0\0\0\0"
		/* E0 */ u"ДЦЩдфцщ\0\0\0\0\0\0\0\0\0",
	[ROM_ST7066_0B] =
		/* 10 */ u"±≡\0\0\0\0\0\0\0\0≈∫\0\0²³"
		/* 20 */ u" !\"#$%&'()*+,-./"
		/* 30 */ u"0123456789:;<=>?"
		/* 40 */ u"@ABCDEFGHIJKLMNO"
		/* 50 */ u"PQRSTUVWXYZ[\\]^_"
		/* 60 */ u"`abcdefghijklmno"
		/* 70 */ u"pqrstuvwxyz{|}~\0"
		/* 80 */ u"ÇüéâäàåçêëèïîìÄ\0"
		/* 90 */ u"ÉæÆôöòûùÿÖÜñÑªº¿"
		/* A0 */ u"áíóú¢£¥\0ƒ¡ÃãÕõØø"
		/* B0 */ u"\0\0°\0\0½¼×÷≤≥«»≠√\0"
		/* C0 */ u"\0\0∞\0↲↑↓→←┌┐└┘\0®©"
		/* D0 */ u"™\0§¶ΓΔΘΛΞПΣ\0ΦΨΩα"
		/* E0 */ u"βγδε\0ηθιĸλμ\0ξπρσ"
		/* F0 */ u"τυχψω▼▶◀\0\0\0\0\0\0\0\0",
};

/* Our drawings of these differ from the datasheet's charts, as Wokwi's emulator has them. */
static const char16_t doubtful_in_a00[] = u"7[wｪ∞Ωü";
static const char16_t doubtful_in_a02[] =
	u"≤≥▲▼7Sgim~⌂БДЗЙЛУЦШЩЭΓσ♬τ⍾δ∩¢£§ƒ©®‘²³₧μ¶¹¼½¾"
	u"ÀÁÂÃÄÅÆÇÈÉÊÌÍÎÐÑÔÕΦÙÚÛÜÝÞßàáâãåæçèéêìíîïðñòóφùúûþ";

/* What A00 has beyond the font: letters with the tails of the 5x10 font, and a few odd signs. */
static const uint8_t tall_codes[] = {
	 0xE2, 0xE4, 0xE6, 0xE7, 0xE9, 0xEA, 0xEB, 0xED, 0xF0, 0xF1, 0xF8, 0xF9, 0xFF
};
static const char tall_rows[TALL_HEIGHT][STRIP_WIDTH] = {
	"..... ..... ..... ..... ..... ...#. ..... .#... ..... ..... ##### ..... #####",
	"..... ..... ..... ..... ...#. ..... #.#.. .#... ..... ..... ..... ..... #####",
	".###. #...# ..##. .#### ##.#. ..##. .#... ###.. #.##. .##.# #...# #...# #####",
	"#...# #...# .#..# #...# ...#. ...#. #.#.. .#... ##..# #..## .#.#. #...# #####",
	"####. #...# #...# #...# ..... ...#. ..... ###.. #...# #...# ..#.. #...# #####",
	"#...# #..## #...# #...# ..... ...#. ..... .#... #...# #...# .#.#. #...# #####",
	"####. ###.# ####. .#### ..... ...#. ..... .#### ####. .#### #...# .#### #####",
	"#.... #.... #.... ....# ..... ...#. ..... ..... #.... ....# ..... ....# #####",
	"#.... #.... #.... ....# ..... #..#. ..... ..... #.... ....# ..... ....# #####",
	"#.... #.... #.... .###. ..... .##.. ..... ..... #.... ....# ..... .###. #####",
};
/* clang-format on */

bitmap_t rom_bitmap(enum rom rom, uint8_t code, int cell_height)
{
	const uint8_t *tall = rom == ROM_A00 ? memchr(tall_codes, code, sizeof(tall_codes)) : NULL;
	bitmap_t bitmap;

	if (tall)
		return sheet_read(tall_rows, cell_height < TALL_HEIGHT ? cell_height : TALL_HEIGHT,
				  (size_t)(tall - tall_codes));
	return font_draw(rom_character(rom, code), rom, cell_height, &bitmap) ? bitmap : 0;
}

const uint8_t *rom_telltale_codes(void)
{
	static const uint8_t codes[ROM_TELLTALE_COUNT] = { 0xB2, 0xE0, 0xFF };

	return codes;
}

static bool contains(const char16_t *text, uint32_t character)
{
	while (*text && *text != character)
		text++;
	return *text != 0;
}

bool rom_pixels_are_sure(enum rom rom, uint8_t code)
{
	if (rom == ROM_A00)
		return !contains(doubtful_in_a00, rom_character(rom, code));
	if (rom == ROM_A02)
		return !contains(doubtful_in_a02, rom_character(rom, code));
	/* The others are made by several firms, each with drawings of its own. */
	return code == ' ';
}

uint32_t rom_character(enum rom rom, uint8_t code)
{
	return code < FIRST_CODE ? 0 : characters[rom][code - FIRST_CODE];
}

bool rom_find_character(enum rom rom, uint32_t character, uint8_t *code)
{
	for (size_t i = 0; character && i < CODE_COUNT; i++) {
		if (characters[rom][i] == character) {
			*code = (uint8_t)(FIRST_CODE + i);
			return true;
		}
	}
	return false;
}
