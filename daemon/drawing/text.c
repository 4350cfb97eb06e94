#include "daemon/drawing/text.h"

#include "daemon/drawing/palette.h"
#include "daemon/glyphs/shapes.h"

static struct cell big_cell(struct big_part part, int cell_height)
{
	struct big_character big;

	shape_big(part.character, part.height, cell_height, &big);
	return big.cells[part.row][part.column];
}

struct cell symbol_cell(symbol_t symbol, const struct canvas *canvas)
{
	const uint32_t number = symbol_number(symbol);

	switch (symbol_kind(symbol)) {
	case SYMBOL_CHARACTER:
		return cell_of_character(number);
	case SYMBOL_ROM_CODE:
		return (struct cell){ .kind = CELL_ROM_CODE, .rom_code = number };
	case SYMBOL_GLYPH:
		return glyph_cell(canvas->palette->by_index[number], canvas);
	case SYMBOL_LIBRARY_GLYPH:
		return glyph_cell(canvas->library->by_index[number], canvas);
	case SYMBOL_INVERSE:
		return shape_inverse(number, canvas->cell_height);
	case SYMBOL_HBAR:
		return shape_hbar((int)number, canvas->cell_height);
	case SYMBOL_VBAR:
		return shape_vbar((int)number, canvas->cell_height);
	case SYMBOL_BIG:
		return big_cell(symbol_big_part(symbol), canvas->cell_height);
	case SYMBOL_FIELD:
	case SYMBOL_LIVE:
		break;
	}
	return cell_of_character(' ');
}

/* An animation asks for frames when its cell is made, so none is made that would not show. */
void symbol_draw(symbol_t symbol, const struct canvas *canvas, int column, int row)
{
	if (canvas_shows(canvas, column, row))
		canvas_put(canvas, column, row, symbol_cell(symbol, canvas));
}

void text_draw(struct symbols text, const struct canvas *canvas, int column, int row)
{
	const struct rect shown =
		canvas_visible(canvas, (struct rect){ column, row, text.count, 1 });

	for (int x = shown.column; x < shown.column + shown.width; x++)
		symbol_draw(text.items[x - column], canvas, x, row);
}

void marquee_draw(struct marquee marquee, struct symbols text, const struct canvas *canvas)
{
	const int lap = text.count + marquee.gap;

	marquee.motion.travel = lap - 1;

	const int offset = marquee.motion.step_ms
				   ? motion_cycle(&marquee.motion, marquee.rest, canvas)
				   : text.count;
	const struct rect shown =
		canvas_visible(canvas, (struct rect){ 0, 0, canvas->area.width, 1 });

	for (int column = shown.column; column < shown.column + shown.width; column++) {
		const int index = (offset + column) % lap;

		symbol_draw(index < text.count ? text.items[index] : ' ', canvas, column, 0);
	}
}
