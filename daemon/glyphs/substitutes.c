#include "daemon/glyphs/substitutes.h"

#include <stdbool.h>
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

static const struct pairs transliterations[] = {
	{ U"ÆÐØÞßæðøþđĦħıĲĳĸĿŀŁłŉŊŋŒœŦŧƏəƒƷʒǤǥẞ",
	  U"ADOPβadopdHhiYykLlLlnNnOoTtEefZzGgS" },
	{ U"ΓΔΘΛΞΣΦΨΩαβγδεζηθιλμξπρςστυφχψω",
	  U"GDOLXSFPOabgdeznoilmxprsstufxpo" },
	{ U"БДЖЗИЛПУЦЧШЩЪЫЬЭЮЯЂЄЉЊЋЏҐ",
	  U"BDZZILPYCCSS'Y'EUADELNCDG" },
	{ U"бгджзилпфцчшщъыьэюяђєљњћџґ",
	  U"bgdzzilpfccss'y'euadelncdg" },
	{ U"\\~¡£¤¦§¨©«¬®¯±´¶¸»¼½¾¿×ˆˇ˘˙˛˜˝‖‘“”„†‡•…‰",
	  U"/-!L*|S\"c<-R-+'P,>///?x^v'',-\"|'\"\"\"++·.%" },
	{ U"′″‹›₧₩₪₫€₴₸₹₺₼₽₾₿℃℉№™↑↓↔↕↖↗↘↙↲⇐⇒",
	  U"'\"<>PWSdEGTRLMPLBCFNT^v-|^^vv←←→" },
	{ U"√∂∇∈∧∨∩∪∫≈≠≡≤≥⌀▲▶▼◀◆◇○●★☀♥⚠✓✗│┌┐└┘├┤┬┴┼",
	  U"VdVe^vnUS=#=<>o^>v<*oo****!vx|+++++++++" },
	{ U"ｧｨｩｪｫｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄｯﾅﾆﾇﾈﾉ",
	  U"aiueoAIUEOKKKKKSSSSSTCTTTtNNNNN" },
	{ U"ﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓｬｭｮﾔﾕﾖﾗﾘﾙﾚﾛﾜｦﾝ｡｢｣､ﾞヮヰヱヵヶ円千万",
	  U"HHFHHMMMMMyyyYYYRRRRRWON.[],\"ﾜｲｴｶｹ¥??" },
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

static bool is_letter(uint32_t character)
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

uint32_t substitute_transliteration(uint32_t character)
{
	return pairs_find(transliterations, COUNT_OF(transliterations), character);
}

uint32_t substitute_capital(uint32_t character)
{
	if (character < U'ά' || character > U'ґ')
		return 0;
	return (uint32_t)utf8proc_toupper((utf8proc_int32_t)character);
}
