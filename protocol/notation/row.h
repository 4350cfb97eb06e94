/* One word as a row of a glyph, before the rest of its list is known. */
#pragma once

#include "protocol/span.h"

/* The signs of a row that is drawn, such as ".###.". In quotes a blank is a dark pixel too. */
#define LIT_PIXELS "#*Xx"
#define DARK_PIXELS "._- "

enum { ROW_PIXELS = 5 };

enum row_form {
	ROW_INVALID,
	ROW_EXPLICIT,	     /* It can mean only one thing: 0x0E, 01110, .###. */
	ROW_DIGITS,	     /* Decimal or hex: 14 */
	ROW_HEX_LETTERS,     /* Hex without a prefix: 0E */
	ROW_BINARY_B,	     /* Binary with a B before or after it: B1110, 1110b */
	ROW_BINARY_B_OR_HEX, /* The same, but so short that it is also hex: B1, 1b */
};

/* A value may be more than a byte. Those that the form does not have are 0. */
struct row {
	enum row_form form;
	int value;	 /* Where the form leaves a choice, as hex. */
	int other_value; /* Then as decimal or binary. */
};

struct row row_of_word(struct span word);
