#include "daemon/glyphs/substitutes.h"

#include <uchar.h>
#include <utf8proc.h>

#include "protocol/span.h"

enum { PAIRS_MAX = 40, DECOMPOSITION_MAX = 4 };

/* Each character of `from` maps to the one at the same place in `to`. */
struct pairs {
	char32_t from[PAIRS_MAX + 1], to[PAIRS_MAX + 1];
};

/* clang-format off */
static const struct pairs lookalikes[] = {
	{ U"АВЕЁКЌМНОРСТХІЇЈЅЀГФаеёорсухіїјѕѐкћ", /* Cyrillic */
	  U"ABEËKḰMHOPCTXIÏJSÈΓΦaeëopcyxiïjsèĸħ" },
	{ U"ΑΒΕΖΗΙΪΚΜΝΟΠΡΤΥΫΧκνοόϕϐ΄", /* Greek */
	  U"ABEZHIÏKMNOПPTYŸXĸvoóφβ´" },
	{ U"Đµ\u2126∑∏∆˚ʼʻʹ‚’‐‑‒–—―−⁄∕∣∙⋅∗∼⋯∅\u00A0\u2007\u202F",
	  U"ÐμΩΣПΔ°'‘′,'-------//|··*~…⌀   " },
	{ U"ァアィイゥウェエォオカキクケコサシスセソタチッツテトナニヌネノ",
	  U"ｧｱｨｲｩｳｪｴｫｵｶｷｸｹｺｻｼｽｾｿﾀﾁｯﾂﾃﾄﾅﾆﾇﾈﾉ" },
	{ U"ハヒフヘホマミムメモャヤュユョヨラリルレロワヲン。「」、・･ーｰ゛゜ﾟ",
	  U"ﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓｬﾔｭﾕｮﾖﾗﾘﾙﾚﾛﾜｦﾝ｡｢｣､··--ﾞ°°" },
	/* A cell has one weight of line, and five columns for the eighths of a block. */
	{ U"━┃┏┓┗┛┣┫┳┻╋═║╔╗╚╝╠╣╦╩╬╭╮╰╯▊▌▎",
	  U"─│┌┐└┘├┤┬┴┼─│┌┐└┘├┤┬┴┼┌┐└┘▉▋▏" },
	{ U"►▸⏵◄◂⏴▴▾⏹◼▪☐◻⏺⬤◯◦♦⬆⬇⬅➡➔↵⏎✔✅✘✕✖❌❤♫⭐☼⏳⏩⏪",
	  U"▶▶▶◀◀◀▲▼■■•□□●●○○◆↑↓←→→↲↲✓✓✗✗✗✗♥♬★☀⌛»«" },
	{ U"🔔🙂😀😊🙁🎵🎶",
	  U"⍾☺☺☺☹♪♬" },
};

/*
 * A stand-in looks like the character that it stands for. One that only sounds like it would be read
 * as another letter of the same alphabet: a Russian reads p as р, never as п.
 */
static const struct pairs close_stand_ins[] = {
	{ U"ÆÐØÞßæðøþđĦħıĲĳĸĿŀŁłŉŊŋŒœŦŧƏəƒƷʒǤǥẞ",
	  U"ADOPβadopdHhiYykLlLlnNnOoTtEefZzGgS" },
	{ U"ЗУЬμ",
	  U"3Ybu" },
	{ U"\\~{|}¡£¤¦§¨©«¬®¯±´¶¸»¼½¾¿×ˆˇ˘˙˛˜˝",
	  U"/-(!)!L*|S\"c<-R-+'P,>///?x^v'',-\"" },
	{ U"‖‘“”„†‡•…‰°·¢¥÷←→∞",
	  U"|'\"\"\"++·.%*.cY/<>?" },
	{ U"′″‹›₧₩₪₫€₴₸₹₺₼₽₾₿℃℉№™↑↓↔↕↖↗↘↙↲⇐⇒",
	  U"'\"<>PWSdEGTRLMPLBCFNT^v-|^^vv←←→" },
	{ U"√∂∇∈∧∨∩∪∫≈≠≡≤≥⌀▲▶▼◀◆◇○●★☀♥⚠✓✗│┌┐└┘├┤┬┴┼",
	  U"VdVe^vnUS=#=<>o^>v<*oo****!vx|+++++++++" },
	{ U"｡｢｣､ﾞヮヰヱヵヶ円",
	  U".[],\"ﾜｲｴｶｹ¥" },
};

static const struct pairs rough_stand_ins[] = {
	{ U"БГЖПЧШЭЄЋбгжзпчшьєΓγ",
	  U"6r*n4Wﾖεh6r*3n4wbεry" },
};

static const struct pairs capitals_without_tonos[] = {
	{ U"άέήίόύώΐΰΆΈΉΊΌΎΏ",
	  U"ΑΕΗΙΟΥΩΪΫΑΕΗΙΟΥΩ" },
};
/* clang-format on */

static uint32_t pairs_find(const struct pairs *table, size_t count, uint32_t character)
{
	for (const struct pairs *pairs = table; pairs < table + count; pairs++)
		for (size_t i = 0; pairs->from[i]; i++)
			if (pairs->from[i] == character)
				return pairs->to[i];
	return 0;
}

uint32_t substitute_lookalike(uint32_t character)
{
	uint32_t lookalike = pairs_find(lookalikes, COUNT_OF(lookalikes), character);

	return lookalike ? lookalike : character;
}

bool is_letter(uint32_t character)
{
	return utf8proc_category_string((utf8proc_int32_t)character)[0] == 'L';
}

uint32_t substitute_plain(uint32_t character)
{
	utf8proc_option_t options = UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT;
	utf8proc_int32_t parts[DECOMPOSITION_MAX];

	if (character >= U'ぁ' && character <= U'ゖ')
		return character + (U'ァ' - U'ぁ');
	/* Unicode folds these to full width, which would undo their look-alikes. */
	if (character >= U'｡' && character <= U'ﾟ')
		return 0;

	/* Any other part would mislead: ∈ is not ∉, and 1 is not ⑩. */
	if (is_letter(character))
		options |= UTF8PROC_STRIPMARK;
	if (utf8proc_decompose_char((utf8proc_int32_t)character, parts, DECOMPOSITION_MAX, options,
				    NULL) != 1)
		return 0;
	return (uint32_t)parts[0] == character ? 0 : (uint32_t)parts[0];
}

uint32_t substitute_with_one_mark(uint32_t character, int index)
{
	utf8proc_int32_t parts[DECOMPOSITION_MAX];
	const utf8proc_ssize_t count = utf8proc_decompose_char(
		(utf8proc_int32_t)character, parts, DECOMPOSITION_MAX, UTF8PROC_DECOMPOSE, NULL);

	if (count <= 2 || count > DECOMPOSITION_MAX || index + 1 >= count)
		return 0;
	/* A mark that does not compose with the letter by itself leaves the bare letter. */
	parts[1] = parts[index + 1];
	utf8proc_normalize_utf32(parts, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE);
	return (uint32_t)parts[0];
}

uint32_t substitute_close(uint32_t character)
{
	return pairs_find(close_stand_ins, COUNT_OF(close_stand_ins), character);
}

uint32_t substitute_rough(uint32_t character)
{
	return pairs_find(rough_stand_ins, COUNT_OF(rough_stand_ins), character);
}

uint32_t substitute_capital(uint32_t character)
{
	if (!is_greek_or_cyrillic(character))
		return character;

	const uint32_t capital =
		pairs_find(capitals_without_tonos, COUNT_OF(capitals_without_tonos), character);

	return capital ? capital : (uint32_t)utf8proc_toupper((utf8proc_int32_t)character);
}

uint32_t substitute_small(uint32_t character)
{
	if (!is_greek_or_cyrillic(character))
		return 0;

	const uint32_t small = (uint32_t)utf8proc_tolower((utf8proc_int32_t)character);

	return small == character ? 0 : small;
}
