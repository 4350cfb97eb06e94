#include "backends/hd44780/charset/sheet.h"

bitmap_t sheet_read(const char rows[][STRIP_WIDTH], int height, size_t position)
{
	bitmap_t bitmap = 0;

	for (int row = height - 1; row >= 0; row--) {
		const char *pixels = &rows[row][position * DRAWING_PITCH];

		for (int column = 0; column < CELL_WIDTH; column++)
			bitmap = bitmap << 1 | (pixels[column] == '#');
	}
	return bitmap;
}

/* Counts labels rather than columns, because escaped and wide characters are padded less. */
static bool strip_find(const struct strip *strip, uint32_t character, bitmap_t *bitmap)
{
	size_t position = 0;

	for (const char16_t *label = strip->characters; *label; label++) {
		if (*label == ' ')
			continue;
		if (*label == character) {
			*bitmap = sheet_read(strip->rows, CELL_HEIGHT_5X8, position);
			return true;
		}
		position++;
	}
	return false;
}

bool sheet_find(const struct strip *sheet, size_t strip_count, uint32_t character, bitmap_t *bitmap)
{
	while (strip_count > 1) {
		size_t half = strip_count / 2;

		if (sheet[half].characters[0] <= character)
			sheet += half;
		strip_count -= half;
	}
	return strip_find(sheet, character, bitmap);
}
