#include "daemon/drawing/big.h"

#include <sys/param.h>

#include "daemon/drawing/text.h"

bool big_has_form(symbol_t symbol)
{
	return shape_big_width(symbol) > 0;
}

static void add_small(struct big_layout *layout, symbol_t symbol)
{
	for (int row = 0; row < layout->height; row++)
		layout->cells[row][layout->width] = row == layout->height - 1 ? symbol : ' ';
	layout->width++;
}

static void add_big(struct big_layout *layout, symbol_t character, int width)
{
	const int left = layout->width, height = layout->height;

	layout->width = MIN(left + width, COLUMNS_MAX);
	for (int row = 0; row < height; row++)
		for (int column = 0; column < layout->width - left; column++)
			layout->cells[row][left + column] = symbol_of_big_part(
				(struct big_part){ character, height, column, row });
}

/* A blank column stands between two digits, but not beside a colon, so 12:34 fits 16 columns. */
static bool needs_gap(int last_width, int width)
{
	return last_width > 1 && width > 1;
}

int big_count_within(struct symbols text, int columns)
{
	for (int i = 0, last_width = 0; i < text.count; i++) {
		const int width = MAX(shape_big_width(text.items[i]), 1);

		columns -= needs_gap(last_width, width) + width;
		if (columns < 0)
			return i;
		last_width = width;
	}
	return text.count;
}

void big_lay_out(struct big_layout *layout, struct symbols text, int height)
{
	layout->width = 0;
	layout->height = height;
	for (int i = 0, last_width = 0; i < text.count && layout->width < COLUMNS_MAX; i++) {
		const int width = shape_big_width(text.items[i]);

		if (!width || needs_gap(last_width, width))
			add_small(layout, width ? ' ' : text.items[i]);
		add_big(layout, text.items[i], width);
		last_width = width;
	}
}

void big_draw(struct symbols text, int height, const struct canvas *canvas, int column, int row)
{
	struct big_layout layout;

	big_lay_out(&layout, text, height);
	for (int y = 0; y < height; y++)
		text_draw((struct symbols){ layout.cells[y], layout.width }, canvas, column,
			  row + y);
}
