/* The visible cells at one moment. A frame knows nothing of controllers or their slots. */
#pragma once

#include <stdint.h>

#include "backends/hd44780/image.h"

enum cell_kind {
	CELL_CHARACTER,
	CELL_ROM_CODE,
	CELL_DRAWING,	/* Part of a bar, a big digit or the like. */
	CELL_GLYPH,	/* A bitmap that a client asked for by name. */
	CELL_ANIMATION, /* One step of a glyph that keeps changing. */
};

struct cell {
	enum cell_kind kind;
	union {
		uint32_t character;    /* Unicode. A drawing may have one, to fall back on. */
		uint32_t coarse_piece; /* Of a part of a big digit. See shapes.h. */
		uint32_t rom_code;
		uint32_t animation; /* Tells animations apart; the same at every step. */
		uint32_t glyph;	    /* If not 0, tells another glyph from the same one redefined. */
	};
	bitmap_t bitmap; /* Of a drawing, a glyph or an animation. */
};

struct frame {
	struct cell cells[ROWS_MAX][COLUMNS_MAX];
	struct cursor cursor;
	enum backlight backlight;
};

static inline struct cell cell_of_character(uint32_t character)
{
	return (struct cell){ .kind = CELL_CHARACTER, .character = character };
}

static inline struct cell cell_of_drawing(bitmap_t bitmap)
{
	return (struct cell){ .kind = CELL_DRAWING, .bitmap = bitmap };
}
