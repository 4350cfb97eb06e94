#include "daemon/scene/pattern.h"

#include <stdio.h>
#include <string.h>

#include "backends/hd44780/charset/rom.h"

static bool starts_a_controller(const struct geometry *geometry, int column, int row)
{
	return !column || geometry_locate(geometry, column, row).controller !=
				  geometry_locate(geometry, column - 1, row).controller;
}

/* "R1E1", the codes that tell the ROMs apart, a ruler, and a chequered glyph in the last column. */
static void draw_row(const struct geometry *geometry, const struct canvas *canvas, int row)
{
	static const uint8_t chequers[] = { 0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A };
	char label[sizeof "R1E1" + 2 * sizeof "-2147483648"] = "";
	size_t offset = 0;

	for (int column = 0; column < geometry->columns - 1; column++, offset++) {
		struct cell cell = cell_of_character((uint32_t)('0' + (column + 1) % 10));

		if (starts_a_controller(geometry, column, row)) {
			snprintf(label, sizeof label, "R%dE%d", row + 1,
				 geometry_locate(geometry, column, row).controller + 1);
			offset = 0;
		}
		if (offset < strlen(label))
			cell = cell_of_character((uint32_t)label[offset]);
		else if (offset - strlen(label) < ROM_TELLTALE_COUNT)
			cell = (struct cell){
				.kind = CELL_ROM_CODE,
				.rom_code = rom_telltale_codes()[offset - strlen(label)]
			};
		canvas_put(canvas, column, row, cell);
	}
	canvas_put(canvas, geometry->columns - 1, row,
		   cell_of_drawing(bitmap_from_rows(chequers, sizeof chequers)));
}

void pattern_draw(const struct geometry *geometry, const struct canvas *canvas)
{
	for (int row = 0; row < geometry->rows; row++)
		draw_row(geometry, canvas, row);
}
