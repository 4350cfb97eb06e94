#include "daemon/lcdproc/charset.h"

#include <uchar.h>

#include "backends/hd44780/image.h"
#include "daemon/glyphs/graphemes.h"
#include "protocol/encoding.h"

enum { FIRST_HIGH_BYTE = 0x80, FIRST_ISO_BYTE = 0xA0, BLOCK_BYTE = 0xFF };

/* From 0x80, but ISO 8859-5 from 0xA0. */
/* clang-format off */
static const char16_t cp1251[] =
	u"ЂЃ‚ѓ„…†‡€‰Љ‹ЊЌЋЏђ‘’“”•–—\uFFFD™љ›њќћџ"
	u"\u00A0ЎўЈ¤Ґ¦§Ё©Є«¬\u00AD®Ї°±Ііґµ¶·ё№є»јЅѕї"
	u"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
	u"абвгдежзийклмнопрстуфхцчшщъыьэюя";
static const char16_t koi8r[] =
	u"─│┌┐└┘├┤┬┴┼▀▄█▌▐░▒▓⌠■∙√≈≤≥\u00A0⌡°²·÷"
	u"═║╒ё╓╔╕╖╗╘╙╚╛╜╝╞╟╠╡Ё╢╣╤╥╦╧╨╩╪╫╬©"
	u"юабцдефгхийклмнопярстужвьызшэщчъ"
	u"ЮАБЦДЕФГХИЙКЛМНОПЯРСТУЖВЬЫЗШЭЩЧЪ";
static const char16_t iso8859_5[] =
	u"\u00A0ЁЂЃЄЅІЇЈЉЊЋЌ\u00ADЎЏАБВГДЕЖЗИЙКЛМНОП"
	u"РСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмноп"
	u"рстуфхцчшщъыьэюя№ёђѓєѕіїјљњћќ§ўџ";
/* clang-format on */

static uint32_t decode_high_byte(enum lcdproc_charset charset, uint8_t byte)
{
	switch (charset) {
	case CHARSET_CP1251:
		return cp1251[byte - FIRST_HIGH_BYTE];
	case CHARSET_KOI8R:
		return koi8r[byte - FIRST_HIGH_BYTE];
	case CHARSET_ISO8859_5:
		return byte < FIRST_ISO_BYTE ? byte : iso8859_5[byte - FIRST_ISO_BYTE];
	default:
		return byte == BLOCK_BYTE ? FULL_BLOCK : windows1252_decode(byte);
	}
}

enum lcdproc_charset charset_for(enum lcdproc_charset configured, struct span text)
{
	return configured == CHARSET_AUTO && encoding_of(text) != ENCODING_UTF8 ? CHARSET_LATIN1
										: configured;
}

symbol_t charset_take(enum lcdproc_charset charset, struct span *rest)
{
	const uint8_t byte = (uint8_t)rest->bytes[0];

	if (charset == CHARSET_AUTO && byte >= FIRST_HIGH_BYTE && byte != BLOCK_BYTE)
		return encoding_take(ENCODING_UTF8, rest);
	*rest = span_skip(*rest, 1);
	if (byte == '\t' || byte == '\n' || byte == '\r')
		return ' ';
	if (charset == CHARSET_ROM)
		return byte < FIRST_ROM_CODE ? REPLACEMENT_CHARACTER
					     : symbol_of(SYMBOL_ROM_CODE, byte);
	return byte < FIRST_HIGH_BYTE ? byte : decode_high_byte(charset, byte);
}

/* Nearly all text is printable ASCII, which needs no tables. */
static bool decode_plain(struct span text, symbol_t *symbols)
{
	for (size_t i = 0; i < text.length; i++) {
		symbols[i] = (uint8_t)text.bytes[i];
		if (symbols[i] < ' ' || symbols[i] > '~')
			return false;
	}
	return true;
}

int charset_decode(enum lcdproc_charset charset, struct span text, symbol_t *symbols)
{
	size_t count = 0;

	if (charset != CHARSET_ROM && decode_plain(text, symbols))
		return (int)text.length;
	charset = charset_for(charset, text);
	while (text.length)
		symbols[count++] = charset_take(charset, &text);
	return (int)(charset == CHARSET_ROM ? count : graphemes_reduce(symbols, count));
}
