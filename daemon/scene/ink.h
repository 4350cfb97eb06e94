/* What a client has put in a cell. It becomes a frame's cell only when it is drawn. */
#pragma once

#include "daemon/scene/palette.h"

struct ink {
	const struct glyph *glyph; /* If set, it stands in for the cell. */
	struct cell cell;
};

/* A borrowed run of ink. In a client's text, the character '\n' starts the next row. */
struct inks {
	const struct ink *items;
	int count;
};

static inline struct ink ink_of_character(uint32_t character)
{
	return (struct ink){ .cell = cell_of_character(character) };
}

static inline bool ink_is(const struct ink *ink, uint32_t character)
{
	return !ink->glyph && ink->cell.kind == CELL_CHARACTER && ink->cell.character == character;
}

static inline void ink_draw(const struct ink *ink, const struct canvas *canvas, int column, int row)
{
	canvas_put(canvas, column, row, ink->glyph ? glyph_cell(ink->glyph, canvas) : ink->cell);
}

/* Removes the first row from `text`. After the last row, the text's count is negative. */
static inline struct inks inks_take_row(struct inks *text)
{
	struct inks row = { text->items, 0 };

	while (row.count < text->count && !ink_is(&row.items[row.count], '\n'))
		row.count++;
	text->count -= row.count + 1;
	if (text->count >= 0)
		text->items += row.count + 1;
	return row;
}
