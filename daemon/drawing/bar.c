#include "daemon/drawing/bar.h"

#include <sys/param.h>

#include "daemon/drawing/text.h"

static uint32_t lit_in_cell(int pixels, int index, int cell_size)
{
	return (uint32_t)MIN(MAX(pixels - index * cell_size, 0), cell_size);
}

symbol_t hbar_symbol(int pixels, int index)
{
	return symbol_of(SYMBOL_HBAR, lit_in_cell(pixels, index, CELL_WIDTH));
}

symbol_t vbar_symbol(int pixels, int index, int cell_height)
{
	return symbol_of(SYMBOL_VBAR, lit_in_cell(pixels, index, cell_height));
}

void hbar_draw(const struct canvas *canvas, int column, int row, int pixels)
{
	const struct rect shown = canvas_visible(
		canvas, (struct rect){ column, row, howmany(pixels, CELL_WIDTH), 1 });

	for (int x = shown.column; x < shown.column + shown.width; x++)
		symbol_draw(hbar_symbol(pixels, x - column), canvas, x, row);
}

void vbar_draw(const struct canvas *canvas, int column, int bottom_row, int pixels)
{
	const int height = howmany(pixels, canvas->cell_height);
	const struct rect shown =
		canvas_visible(canvas, (struct rect){ column, bottom_row + 1 - height, 1, height });

	for (int y = shown.row; y < shown.row + shown.height; y++)
		symbol_draw(vbar_symbol(pixels, bottom_row - y, canvas->cell_height), canvas,
			    column, y);
}
