/*
 * The upright strokes of big digits stand at the inner edges of the outer columns, so each digit
 * has a margin of its own and needs no blank column beside it.
 */
#include "daemon/glyphs/shapes.h"

enum { BIG_PITCH = BIG_WIDTH_MAX + 1, BIG_COUNT = 14 };
enum { STROKE = 3, LEFT_UPRIGHT = 0x07, RIGHT_UPRIGHT = 0x1C };

/*
 * One sign for each cell. Each different sign takes a slot, so the corners are square: round ones
 * would take four more.
 *   [ ]  an upright stroke
 *   ^ _  a level stroke at the top or the bottom, and = both
 *   o .  a dot in the middle or at the bottom
 */
/* clang-format off */
static const char characters[BIG_COUNT * BIG_PITCH] =
	"0   1   2   3   4   5   6   7   8   9   -   :   .      ";
static const char two_rows[][BIG_COUNT * BIG_PITCH] = {
	"[^]  [   =]  =] [_] [=  [=   ^] [=] [=]  _  o          ",
	"[_]  [  [_   _]   ]  _] [_]   ] [_]  _]     o   .      ",
};
static const char four_rows[][BIG_COUNT * BIG_PITCH] = {
	"[^]  [  [^] [^] [ ] [^  [^] [^] [^] [^]                ",
	"[ ]  [   _]  _] [_] [_  [_    ] [_] [_]  _  o          ",
	"[ ]  [  [     ]   ]   ] [ ]   ] [ ]   ]     o          ",
	"[_]  [  [_  [_]   ] [_] [_]   ] [_] [_]         .      ",
};

/* The same in the coarse design, where # is the full block. */
static const char coarse_two_rows[][BIG_COUNT * BIG_PITCH] = {
	"#^# ^#  ==# ^=# #_# #== #== ^^# #=# #=# ___ o          ",
	"#_# _#_ #__ __#   # __# #_#   # #_# __#     o   .      ",
};
static const char coarse_four_rows[][BIG_COUNT * BIG_PITCH] = {
	"#^# _#  ^^# ^^# # # #^^ #^^ ^^# #^# #^#                ",
	"# #  #  __#  _# #_# #__ #__   # #_# #_# ___ o          ",
	"# #  #  #     #   #   # # #   # # #   #     o          ",
	"#_# _#_ #__ __#   # __# #_#   # #_# __#         .      ",
};
/* clang-format on */

/* A coarse piece's number holds the digit's height above the piece's sign. */
enum { SIGN_BITS = 8, HEIGHT_MASK = 0x7 };

/* The small dots are exactly ROM A00's '·' and '.', so that they take no slot there. */
static bitmap_t dot(bool is_in_middle, int height, int cell_height)
{
	if (height == 2)
		return bitmap_band(is_in_middle ? cell_height / 2 - 1 : cell_height - 3, 2, 0x0C);
	return bitmap_band(is_in_middle ? (cell_height - 3) / 2 : cell_height - 3, 3, 0x0E);
}

static bitmap_t piece(char sign, int height, int cell_height)
{
	const bitmap_t top = bitmap_band(0, STROKE, CELL_ROW_MASK);

	switch (sign) {
	case '[':
		return bitmap_band(0, cell_height, LEFT_UPRIGHT);
	case ']':
		return bitmap_band(0, cell_height, RIGHT_UPRIGHT);
	case '^':
		return top;
	case '_':
		return bitmap_band(cell_height - STROKE, STROKE, CELL_ROW_MASK);
	case '=': /* The lower stroke is thinner, to keep the space between them open. */
		return top | bitmap_band(cell_height - (STROKE - 1), STROKE - 1, CELL_ROW_MASK);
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

bitmap_t shape_big_coarse(const struct cell *cell, int cell_height)
{
	const char sign = (char)(uint8_t)cell->coarse_piece;
	const int height = (int)(cell->coarse_piece >> SIGN_BITS & HEIGHT_MASK);
	const int stroke = cell_height * height / 8;
	const bitmap_t top = bitmap_band(0, stroke, CELL_ROW_MASK);
	const bitmap_t bottom = bitmap_band(cell_height - stroke, stroke, CELL_ROW_MASK);

	switch (sign) {
	case '#':
		return bitmap_band(0, cell_height, CELL_ROW_MASK);
	case '^':
		return top;
	case '_':
		return bottom;
	case '=':
		return top | bottom;
	default:
		return piece(sign, height, cell_height);
	}
}

/* `position` is a column of the tables. */
static struct cell big_cell(int row, int position, int height, int cell_height)
{
	if (row >= height)
		return cell_of_drawing(0);

	const char sign = (height == 2 ? two_rows : four_rows)[row][position];
	const char coarse_sign = (height == 2 ? coarse_two_rows : coarse_four_rows)[row][position];
	struct cell cell = cell_of_drawing(piece(sign, height, cell_height));

	if (sign != ' ' || coarse_sign != ' ')
		cell.coarse_piece =
			FIRST_COARSE_PIECE + ((uint32_t)height << SIGN_BITS | (uint8_t)coarse_sign);
	return cell;
}

bool shape_big(uint32_t character, int height, int cell_height, struct big_character *big)
{
	int left = 0;

	if (!shape_big_width(character) || (height != 2 && height != 4))
		return false;
	while ((uint32_t)characters[left] != character)
		left += BIG_PITCH;

	big->width = shape_big_width(character);
	for (int row = 0; row < BIG_HEIGHT_MAX; row++)
		for (int column = 0; column < BIG_WIDTH_MAX; column++)
			big->cells[row][column] = big_cell(row, left + column, height, cell_height);
	return true;
}
