/* The cells that bars, big digits and inverse text are made of. */
#pragma once

#include <stdbool.h>

#include "daemon/glyphs/frame.h"

/* `pixels` are lit from the left, or from the bottom. Any value is taken, and clamped. */
struct cell shape_hbar(int pixels, int cell_height);
struct cell shape_vbar(int pixels, int cell_height);

/* A light 3x5 letter on a dark cell; the plain character where there is no such letter. */
struct cell shape_inverse(uint32_t character, int cell_height);

enum { BIG_WIDTH_MAX = 3, BIG_HEIGHT_MAX = 4 };

struct big_character {
	int width; /* 3 for a digit, a minus or a blank; 1 for a colon or a point. */
	struct cell cells[BIG_HEIGHT_MAX][BIG_WIDTH_MAX];
};

/* The width of a big character without a gap, or 0 if it has no big form. */
int shape_big_width(uint32_t character);

/* Knows the digits, ':', '.', '-' and ' ', at heights 2 and 4. */
bool shape_big(uint32_t character, int height, int cell_height, struct big_character *big);

/*
 * Big digits have a second, coarse design, which has no margin and takes two slots fewer. Each of
 * their cells says which piece it is in that, by a number above those of Unicode.
 */
enum { FIRST_COARSE_PIECE = 0x110000 };

/* Is set in that number if no blank column parts the digits, so that coarse ones would touch. */
enum { PIECE_WITHOUT_GAP = 0x8000 };

static inline bool shape_is_big(const struct cell *cell)
{
	return cell->kind == CELL_DRAWING && cell->coarse_piece >= FIRST_COARSE_PIECE;
}

static inline struct cell shape_big_without_gap(struct cell cell)
{
	if (shape_is_big(&cell))
		cell.coarse_piece |= PIECE_WITHOUT_GAP;
	return cell;
}

bitmap_t shape_big_coarse(const struct cell *cell, int cell_height);
