/* The pixels of one cell. They fit an integer, so bitmaps compare with == and combine with |. */
#pragma once

#include <stdint.h>

enum {
	CELL_WIDTH = 5,
	CELL_HEIGHT_5X8 = 8,
	CELL_HEIGHT_5X10 = 11, /* Ten rows and the cursor's. */
	CELL_HEIGHT_MAX = CELL_HEIGHT_5X10,
	CELL_ROW_MASK = (1 << CELL_WIDTH) - 1,
};

/* Row 0, the top one, is the lowest five bits. Bit 4 of a row is its left pixel. */
typedef uint64_t bitmap_t;

static inline uint8_t bitmap_row(bitmap_t bitmap, int row)
{
	return (uint8_t)(bitmap >> (row * CELL_WIDTH) & CELL_ROW_MASK);
}

/* Rows `first` to `first + count - 1` show `pixels`, and the others nothing. */
static inline bitmap_t bitmap_band(int first, int count, unsigned pixels)
{
	bitmap_t bitmap = 0;

	for (int row = first; row < first + count; row++)
		bitmap |= (bitmap_t)(pixels & CELL_ROW_MASK) << (row * CELL_WIDTH);
	return bitmap;
}

static inline bitmap_t bitmap_from_rows(const uint8_t *rows, int count)
{
	bitmap_t bitmap = 0;

	for (int row = 0; row < count; row++)
		bitmap |= bitmap_band(row, 1, rows[row]);
	return bitmap;
}

/* The number of pixels that differ. */
static inline int bitmap_distance(bitmap_t a, bitmap_t b)
{
	return __builtin_popcountll(a ^ b);
}
