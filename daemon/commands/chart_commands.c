/* The commands that draw figures: bars, sparks and big digits. */
#include "daemon/commands/typeset.h"
#include "daemon/glyphs/shapes.h"

enum { WHOLE = 100 * 1000 }; /* 100%, in the thousandths that words are read in. */

/* Takes a percentage, and gives that share of `pixels`, rounded to the nearest. */
static bool take_share(struct span *rest, int pixels, int *share, struct reason *why)
{
	struct span word = word_take(rest);
	int percent;

	if (word.length > 1 && word.bytes[word.length - 1] == '%')
		word.length--;
	if (!word_to_thousandths(word, "percent", 100, &percent, why))
		return false;
	*share = (percent * pixels + WHOLE / 2) / WHOLE;
	return true;
}

static void put_cell(struct call *call, int column, int row, struct cell cell)
{
	grid_put(call_grid(call), column, row, (struct ink){ .cell = cell });
}

bool run_bar(struct call *call)
{
	const struct rect area = call_grid(call)->area;
	struct position at;
	int width;
	int lit;

	if (!call_take_position(call, area, &at) ||
	    !call_take_int(call, "width", 1, area.width - at.column, &width) ||
	    !take_share(&call->rest, width * CELL_WIDTH, &lit, call->why))
		return false;
	for (int i = 0; i < width; i++)
		put_cell(call, at.column + i, at.row,
			 shape_hbar(lit - i * CELL_WIDTH, call_geometry(call)->cell_height));
	selection_drew(call->selection, call->now_ms);
	return true;
}

bool run_spark(struct call *call)
{
	const int cell_height = call_geometry(call)->cell_height;
	const struct rect area = call_grid(call)->area;
	int lit[COLUMNS_MAX];
	struct position at;
	int count = 0;
	int height;

	if (!call_take_position(call, area, &at) ||
	    !call_take_int(call, "height", 1, area.height - at.row, &height))
		return false;
	for (size_t left = word_count(call->rest); left; left--) {
		int share;

		if (!take_share(&call->rest, height * cell_height, &share, call->why))
			return false;
		if (count < COLUMNS_MAX)
			lit[count++] = share;
	}
	for (int i = 0; i < count; i++)
		for (int level = 0; level < height; level++)
			put_cell(call, at.column + i, at.row + height - 1 - level,
				 shape_vbar(lit[i] - level * cell_height, cell_height));
	selection_drew(call->selection, call->now_ms);
	return true;
}

static bool take_big_height(struct call *call, int row, int *height)
{
	static const char *const heights[] = { "2", "4", NULL };
	const int room = call_grid(call)->area.height - row;
	int index;

	if (!word_to_choice(word_take(&call->rest), "height", heights, &index, call->why))
		return false;
	*height = 2 * (index + 1);
	if (*height > room)
		return refuse(call->why, "height %d does not fit: there are %d rows from row %d",
			      *height, room, row + 1);
	return true;
}

static bool shape_ink(const struct call *call, const struct ink *ink, int height,
		      struct big_character *big)
{
	return !ink->glyph && ink->cell.kind == CELL_CHARACTER &&
	       shape_big(ink->cell.character, height, call_geometry(call)->cell_height, big);
}

/* Digits need a gap between them. A colon or a point is gap enough, so 12:34 fits 16 columns. */
static void draw_big(struct call *call, struct position at, int height, struct inks text)
{
	bool follows_wide = false;
	struct big_character big;

	for (int i = 0; i < text.count && shape_ink(call, &text.items[i], height, &big); i++) {
		const int gap = follows_wide && big.width > 1;

		for (int row = 0; row < height; row++)
			for (int column = -gap; column < big.width; column++)
				put_cell(call, at.column + gap + column, at.row + row,
					 column < 0 ? cell_of_character(' ')
						    : big.cells[row][column]);
		at.column += gap + big.width;
		follows_wide = big.width > 1;
	}
}

bool run_big(struct call *call)
{
	struct big_character big;
	struct position at;
	int height;

	if (!call_take_position(call, call_grid(call)->area, &at) ||
	    !take_big_height(call, at.row, &height))
		return false;

	const struct galley *galley = typeset(call);

	if (!galley)
		return false;
	for (int i = 0; i < galley->count; i++)
		if (!shape_ink(call, &galley->inks[i], height, &big))
			return refuse(call->why,
				      "character %d has no big form; use digits, blanks, : . and -",
				      i + 1);
	draw_big(call, at, height, galley_inks(galley));
	selection_drew(call->selection, call->now_ms);
	return true;
}
