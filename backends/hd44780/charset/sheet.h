/* Pixel art that is read where it stands: '#' is a lit pixel, and a blank parts two drawings. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <uchar.h>

#include "backends/hd44780/bitmap.h"

enum { DRAWING_PITCH = CELL_WIDTH + 1, STRIP_DRAWINGS = 14 };
enum { STRIP_WIDTH = STRIP_DRAWINGS * DRAWING_PITCH };

/*
 * Drawings side by side, each under its character. A sheet is an array of strips in the order of
 * Unicode. It holds no pointer, so it stays in the program's file and costs no private memory.
 */
struct strip {
	char16_t characters[STRIP_WIDTH];
	char rows[CELL_HEIGHT_5X8][STRIP_WIDTH];
};

/* The drawing at `position`, counted from the left, in `height` rows of art. */
bitmap_t sheet_read(const char rows[][STRIP_WIDTH], int height, size_t position);

bool sheet_find(const struct strip *sheet, size_t strip_count, uint32_t character,
		bitmap_t *bitmap);
