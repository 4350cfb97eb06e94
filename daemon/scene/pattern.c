#include "daemon/scene/pattern.h"

#include <stdio.h>
#include <string.h>

#include "daemon/scene/poster.h"

/* On ROM A00 these are ¥ → ｱ, and on A02 \ ~ ±. */
static const uint8_t telling_codes[] = { 0x5C, 0x7E, 0xB1 };

struct sign {
	int length;
	struct ink inks[ROWS_MAX * (COLUMNS_MAX + 1)];
};

static void sign_add(struct sign *sign, struct ink ink)
{
	if (sign->length < (int)COUNT_OF(sign->inks))
		sign->inks[sign->length++] = ink;
}

static bool starts_a_controller(const struct geometry *geometry, int column, int row)
{
	return !column || geometry_locate(geometry, column, row).controller !=
				  geometry_locate(geometry, column - 1, row).controller;
}

/* "R1 E1", the ROM's telling codes, then a ruler, and a chequered glyph in the last column. */
static void add_pattern_row(struct sign *sign, const struct geometry *geometry, int row)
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
		else if (offset - strlen(label) < sizeof telling_codes)
			cell = (struct cell){ .kind = CELL_ROM_CODE,
					      .rom_code = telling_codes[offset - strlen(label)] };
		sign_add(sign, (struct ink){ .cell = cell });
	}
	sign_add(sign, (struct ink){ .cell = cell_of_drawing(
					     bitmap_from_rows(chequers, sizeof chequers)) });
	sign_add(sign, ink_of_character('\n'));
}

bool pattern_show(struct scene *scene, int64_t now_ms, int64_t end_ms, struct account *account,
		  struct reason *why)
{
	const struct geometry *geometry = &scene->config->module.geometry;
	struct sign sign;

	sign.length = 0;
	for (int row = 0; row < geometry->rows; row++)
		add_pattern_row(&sign, geometry, row);
	return poster_show(scene, (struct inks){ sign.inks, sign.length }, POSTER_ROWS, now_ms,
			   end_ms, account, why);
}
