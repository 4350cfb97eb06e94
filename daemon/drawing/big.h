/* Numbers in digits that are 2 or 4 rows high. */
#pragma once

#include "daemon/drawing/canvas.h"
#include "daemon/drawing/symbol.h"
#include "daemon/glyphs/shapes.h"

/* As much of a text as a display could show. */
struct big_layout {
	int width, height;
	symbol_t cells[BIG_HEIGHT_MAX][COLUMNS_MAX];
};

bool big_has_form(symbol_t symbol);

/* A symbol that has no big form stays as it is, in the bottom row, as a unit after a number. */
void big_lay_out(struct big_layout *layout, struct symbols text, int height);

/* How many of the text's symbols fit wholly into that many columns. */
int big_count_within(struct symbols text, int columns);

void big_draw(struct symbols text, int height, const struct canvas *canvas, int column, int row);
