/* Draws symbols, still or scrolling. No call costs more than the cells that show. */
#pragma once

#include "daemon/drawing/motion.h"
#include "daemon/drawing/symbol.h"

struct cell symbol_cell(symbol_t symbol, const struct canvas *canvas);

void symbol_draw(symbol_t symbol, const struct canvas *canvas, int column, int row);
void text_draw(struct symbols text, const struct canvas *canvas, int column, int row);

/* Text that goes round in the canvas's top row. */
struct marquee {
	int gap;	      /* Blank cells between the text's end and its start. */
	int rest;	      /* Steps to wait at the start of each lap. */
	struct motion motion; /* Its travel is worked out from the text. */
};

/* A marquee that does not move shows its gap first, as LCDd's does. */
void marquee_draw(struct marquee marquee, struct symbols text, const struct canvas *canvas);
