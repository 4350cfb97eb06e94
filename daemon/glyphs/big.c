/* Big digits are built of four pieces at most, so a clock leaves slots for other things. */
#include "daemon/glyphs/shapes.h"

enum { BIG_PITCH = BIG_WIDTH_MAX + 1, BIG_COUNT = 14, DOT_PIXELS = 0x0E, DOT_HEIGHT = 3 };

/*
 * One sign for each cell: '#' is full; '^' and '_' have a stroke along the top and the bottom, and
 * '=' both; 'o' has a dot in the middle and '.' one at the bottom.
 */
/* clang-format off */
static const char characters[BIG_COUNT * BIG_PITCH] =
	"0   1   2   3   4   5   6   7   8   9   -   :   .      ";
static const char two_rows[][BIG_COUNT * BIG_PITCH] = {
	"#^# ^#  ==# ^=# #_# #== #== ^^# #=# #=# ___ o          ",
	"#_# _#_ #__ __#   # __# #_#   # #_# __#     o   .      ",
};
static const char four_rows[][BIG_COUNT * BIG_PITCH] = {
	"#^# _#  ^^# ^^# # # #^^ #^^ ^^# #^# #^#                ",
	"# #  #  __#  _# #_# #__ #__   # #_# #_# ___ o          ",
	"# #  #  #     #   #   # # #   # # #   #     o          ",
	"#_# _#_ #__ __#   # __# #_#   # #_# __#         .      ",
};
/* clang-format on */

static bitmap_t piece(char sign, int stroke, int cell_height)
{
	bitmap_t top = bitmap_band(0, stroke, CELL_ROW_MASK);
	bitmap_t bottom = bitmap_band(cell_height - stroke, stroke, CELL_ROW_MASK);

	switch (sign) {
	case '#':
		return bitmap_band(0, cell_height, CELL_ROW_MASK);
	case '^':
		return top;
	case '_':
		return bottom;
	case '=':
		return top | bottom;
	case 'o':
		return bitmap_band((cell_height - DOT_HEIGHT) / 2, DOT_HEIGHT, DOT_PIXELS);
	case '.':
		return bitmap_band(cell_height - DOT_HEIGHT, DOT_HEIGHT, DOT_PIXELS);
	default:
		return 0;
	}
}

bool shape_big(uint32_t character, int height, int cell_height, struct big_character *big)
{
	const char(*rows)[BIG_COUNT * BIG_PITCH] = height == 2 ? two_rows : four_rows;
	int stroke = cell_height * height / 8, left = 0;

	while (left < BIG_COUNT * BIG_PITCH && (uint32_t)characters[left] != character)
		left += BIG_PITCH;
	if (left == BIG_COUNT * BIG_PITCH || (height != 2 && height != 4))
		return false;

	big->width = character == ':' || character == '.' ? 1 : BIG_WIDTH_MAX;
	for (int row = 0; row < BIG_HEIGHT_MAX; row++)
		for (int column = 0; column < BIG_WIDTH_MAX; column++)
			big->cells[row][column] = cell_of_drawing(
				row < height ? piece(rows[row][left + column], stroke, cell_height)
					     : 0);
	return true;
}
