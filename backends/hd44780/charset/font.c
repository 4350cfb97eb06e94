#include "backends/hd44780/charset/font.h"

#include "backends/hd44780/charset/sheet.h"

/* clang-format off */
static const struct strip font[] = {
#include "backends/hd44780/charset/sheets/ascii.inc"
#include "backends/hd44780/charset/sheets/latin.inc"
#include "backends/hd44780/charset/sheets/greek.inc"
#include "backends/hd44780/charset/sheets/cyrillic.inc"
#include "backends/hd44780/charset/sheets/latin_additional.inc"
#include "backends/hd44780/charset/sheets/symbols.inc"
#include "backends/hd44780/charset/sheets/japanese.inc"
};
/* clang-format on */

static const struct strip a02[] = {
#include "backends/hd44780/charset/sheets/a02.inc"
};

/* Box drawing and block elements reach the edges of the cell, to join their neighbours. */
static bool is_box_or_block(uint32_t character)
{
	return character >= u'─' && character <= u'▟';
}

static bitmap_t stretched(bitmap_t bitmap, int cell_height)
{
	bitmap_t tall = 0;

	for (int row = 0; row < cell_height; row++)
		tall |= bitmap_band(row, 1,
				    bitmap_row(bitmap, row * CELL_HEIGHT_5X8 / cell_height));
	return tall;
}

/* A00's letters stand on the seventh row, as the font's do, and A02's on the eighth. */
static bitmap_t lowered(bitmap_t bitmap)
{
	return bitmap_row(bitmap, CELL_HEIGHT_5X8 - 1) ? bitmap : bitmap << CELL_WIDTH;
}

bool font_draw(uint32_t character, enum rom rom, int cell_height, bitmap_t *bitmap)
{
	*bitmap = 0;
	if (character == ' ')
		return true;
	if (rom == ROM_A02 && sheet_find(a02, sizeof(a02) / sizeof(a02[0]), character, bitmap))
		return true;
	if (!sheet_find(font, sizeof(font) / sizeof(font[0]), character, bitmap))
		return false;

	if (is_box_or_block(character))
		*bitmap = stretched(*bitmap, cell_height);
	else if (rom == ROM_A02)
		*bitmap = lowered(*bitmap);
	return true;
}

uint32_t font_identify(bitmap_t bitmap, enum rom rom, int cell_height)
{
	bitmap_t drawn;

	for (size_t i = 0; i < sizeof(font) / sizeof(font[0]); i++)
		for (const char16_t *label = font[i].characters; *label; label++)
			if (font_draw(*label, rom, cell_height, &drawn) && drawn == bitmap)
				return *label;
	return 0;
}
