/* The rows of a glyph, in the notations that people paste. docs/glyphs.md lists them. */
#pragma once

#include <stdint.h>

#include "protocol/reason.h"
#include "protocol/span.h"

enum { NOTATION_ROWS_MAX = 11, NOTATION_ANY_HEIGHT = 0 };

/* How to read a number that has no prefix. NOTATION_AUTO judges by the whole list. */
enum notation_base { NOTATION_HEX, NOTATION_DECIMAL, NOTATION_AUTO };

struct glyph_rows {
	uint8_t rows[NOTATION_ROWS_MAX]; /* Five bits each, with bit 4 on the left. */
	int count;			 /* How many were given. The others are blank. */
	bool is_decimal;		 /* Some row was read as decimal. */
	bool is_ambiguous; /* Read as hex by default, but decimal would give other pixels. */
};

/* The warning for an ambiguous list. */
#define NOTATION_AMBIGUOUS "these rows were read as hex, but could be decimal; say -hex or -dec"

/* The base that "-hex" or "-dec" forces. Any other word gives NOTATION_AUTO. */
enum notation_base notation_base_of_flag(struct span word);

/*
 * Reads `height` rows (8, 11 or NOTATION_ANY_HEIGHT for either), or one fewer. The text may be
 * several lines of source code. A refusal leaves `glyph` as it was.
 */
bool notation_read(struct span text, enum notation_base base, int height, struct glyph_rows *glyph,
		   struct reason *why);
