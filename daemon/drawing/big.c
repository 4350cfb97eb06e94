#include "daemon/drawing/big.h"

#include "daemon/drawing/text.h"

enum { GAP = -1 }; /* In place of a column of a character. */

bool big_has_form(symbol_t symbol)
{
	return (symbol >= '0' && symbol <= '9') || symbol == ' ' || symbol == ':' ||
	       symbol == '.' || symbol == '-';
}

static int width_of(symbol_t symbol)
{
	return big_has_form(symbol) && symbol != ':' && symbol != '.' ? BIG_WIDTH_MAX : 1;
}

static symbol_t part_of(symbol_t symbol, int height, int column, int row)
{
	if (column != GAP && big_has_form(symbol))
		return symbol_of_big_part((struct big_part){ symbol, height, column, row });
	return row == height - 1 ? symbol : ' ';
}

static void add_column(struct big_layout *layout, symbol_t symbol, int column)
{
	if (layout->width == COLUMNS_MAX)
		return;
	for (int row = 0; row < layout->height; row++)
		layout->cells[row][layout->width] = part_of(symbol, layout->height, column, row);
	layout->width++;
}

/* A blank column stands between two digits, but not beside a colon, so 12:34 fits 16 columns. */
void big_lay_out(struct big_layout *layout, struct symbols text, int height)
{
	layout->width = 0;
	layout->height = height;
	for (int i = 0; i < text.count && layout->width < COLUMNS_MAX; i++) {
		const int width = width_of(text.items[i]);

		if (i > 0 && width > 1 && width_of(text.items[i - 1]) > 1)
			add_column(layout, ' ', GAP);
		for (int column = 0; column < width; column++)
			add_column(layout, text.items[i], column);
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
