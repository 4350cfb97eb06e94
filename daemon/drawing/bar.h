/* Horizontal and vertical bars, exact to the pixel. */
#pragma once

#include "daemon/drawing/canvas.h"
#include "daemon/drawing/symbol.h"

/* The cell at `index`, from the left or from the bottom, of a bar that has `pixels` lit. */
symbol_t hbar_symbol(int pixels, int index);
symbol_t vbar_symbol(int pixels, int index, int cell_height);

/* Each starts in that cell, and leaves the cells beyond its last lit pixel as they are. */
void hbar_draw(const struct canvas *canvas, int column, int row, int pixels);
void vbar_draw(const struct canvas *canvas, int column, int bottom_row, int pixels);
