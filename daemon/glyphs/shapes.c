#include "daemon/glyphs/shapes.h"

#include "backends/hd44780/charset/sheet.h"
#include "protocol/span.h"

static const struct strip small_font[] = {
#include "daemon/glyphs/small_font.inc"
};

static int clamp(int value, int max)
{
	if (value < 0)
		return 0;
	return value < max ? value : max;
}

struct cell shape_hbar(int pixels, int cell_height)
{
	unsigned row = (unsigned)CELL_ROW_MASK << (CELL_WIDTH - clamp(pixels, CELL_WIDTH));

	return cell_of_drawing(bitmap_band(0, cell_height, row));
}

struct cell shape_vbar(int pixels, int cell_height)
{
	int lit = clamp(pixels, cell_height);

	return cell_of_drawing(bitmap_band(cell_height - lit, lit, CELL_ROW_MASK));
}

struct cell shape_inverse(uint32_t character, int cell_height)
{
	uint32_t capital = character >= 'a' && character <= 'z' ? character - 'a' + 'A' : character;
	bitmap_t dark = bitmap_band(0, cell_height, CELL_ROW_MASK), letter = 0;

	if (capital != ' ' && !sheet_find(small_font, COUNT_OF(small_font), capital, &letter))
		return cell_of_character(character);
	return (struct cell){ .kind = CELL_DRAWING,
			      .character = character,
			      .bitmap = dark & ~letter };
}
