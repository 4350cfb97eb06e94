/*
 * Big digits in the manner of a seven-segment display. The upright strokes stand at the inner edges
 * of the outer columns, so each digit has a margin of its own and needs no blank column beside it.
 */
#include "daemon/glyphs/shapes.h"

#include <string.h>

enum { BIG_PITCH = BIG_WIDTH_MAX + 1, BIG_COUNT = 14 };

/* Rows of an upright stroke in the left and the right column, from its body to its tip. */
enum { TAPER_ROWS = 3 };
static const uint8_t left_stroke[TAPER_ROWS] = { 0x07, 0x03, 0x01 };
static const uint8_t right_stroke[TAPER_ROWS] = { 0x1C, 0x18, 0x10 };

/*
 * One sign for each cell. Each different sign takes a slot, so there are few of them.
 *   ( )  an upright stroke that is rounded at both ends
 *   r 7  one that tapers at the top        L J  one that tapers at the bottom
 *   ^ _  a level stroke at the top or the bottom        =  both
 *   o .  a dot in the middle or at the bottom
 */
/* clang-format off */
static const char characters[BIG_COUNT * BIG_PITCH] =
	"0   1   2   3   4   5   6   7   8   9   -   :   .      ";
static const char two_rows[][BIG_COUNT * BIG_PITCH] = {
	"(^)   )  =)  =) (_) (=  (=   ^) (=) (=)  _  o          ",
	"(_)   ) (_   _)   )  _) (_)   ) (_)  _)     o   .      ",
};
static const char four_rows[][BIG_COUNT * BIG_PITCH] = {
	"r^7   7 r^7 r^7 r 7 r^  r^7 r^7 r^7 r^7                ",
	"L J   J  _J  _J L_J L_  L_    J L_J L_J  _  o          ",
	"r 7   7 r     7   7   7 r 7   7 r 7   7     o          ",
	"L_J   J L_  L_J   J L_J L_J   J L_J L_J         .      ",
};
/* clang-format on */

/* `top` and `bottom` are the numbers of rows over which the stroke narrows at each end. */
static bitmap_t upright(const uint8_t stroke[TAPER_ROWS], int top, int bottom, int cell_height)
{
	bitmap_t bitmap = bitmap_band(top, cell_height - top - bottom, stroke[0]);

	for (int step = 1; step <= top; step++)
		bitmap |= bitmap_band(top - step, 1, stroke[step]);
	for (int step = 1; step <= bottom; step++)
		bitmap |= bitmap_band(cell_height - 1 - bottom + step, 1, stroke[step]);
	return bitmap;
}

/* The small dots are exactly ROM A00's '·' and '.', so that they take no slot there. */
static bitmap_t dot(bool is_in_middle, int height, int cell_height)
{
	if (height == 2)
		return bitmap_band(is_in_middle ? cell_height / 2 - 1 : cell_height - 3, 2, 0x0C);
	return bitmap_band(is_in_middle ? (cell_height - 3) / 2 : cell_height - 3, 3, 0x0E);
}

static bitmap_t piece(char sign, int height, int cell_height)
{
	const int thickness = height == 2 ? 2 : 3;
	const uint8_t *stroke = strchr("(rL", sign) ? left_stroke : right_stroke;

	switch (sign) {
	case '(':
	case ')':
		return upright(stroke, 1, 1, cell_height);
	case 'r':
	case '7':
		return upright(stroke, 2, 0, cell_height);
	case 'L':
	case 'J':
		return upright(stroke, 0, 2, cell_height);
	case '^':
		return bitmap_band(0, thickness, CELL_ROW_MASK);
	case '_':
		return bitmap_band(cell_height - thickness, thickness, CELL_ROW_MASK);
	case '=':
		return bitmap_band(0, thickness, CELL_ROW_MASK) |
		       bitmap_band(cell_height - thickness, thickness, CELL_ROW_MASK);
	case 'o':
	case '.':
		return dot(sign == 'o', height, cell_height);
	default:
		return 0;
	}
}

int shape_big_width(uint32_t character)
{
	if (character == ':' || character == '.')
		return 1;
	if (character == '-' || character == ' ' || (character >= '0' && character <= '9'))
		return BIG_WIDTH_MAX;
	return 0;
}

bool shape_big(uint32_t character, int height, int cell_height, struct big_character *big)
{
	const char(*rows)[BIG_COUNT * BIG_PITCH] = height == 2 ? two_rows : four_rows;
	int left = 0;

	if (!shape_big_width(character) || (height != 2 && height != 4))
		return false;
	while ((uint32_t)characters[left] != character)
		left += BIG_PITCH;

	big->width = shape_big_width(character);
	for (int row = 0; row < BIG_HEIGHT_MAX; row++)
		for (int column = 0; column < BIG_WIDTH_MAX; column++)
			big->cells[row][column] = cell_of_drawing(
				row < height ? piece(rows[row][left + column], height, cell_height)
					     : 0);
	return true;
}
