/* The rows of a glyph, in the notations that people paste. docs/protocol.md lists them. */
#pragma once

#include <stdint.h>

#include "protocol/reason.h"
#include "protocol/span.h"

enum { NOTATION_ROWS_MAX = 11 };

enum notation_base { NOTATION_HEX, NOTATION_DECIMAL };

/*
 * Reads `height` rows (8 or 11), or one fewer, into five bits each with bit 4 on the left.
 * Rows that were not given are blank.
 */
bool notation_parse(struct span text, enum notation_base base, int height,
		    uint8_t rows[NOTATION_ROWS_MAX], struct reason *why);
