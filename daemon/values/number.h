/* Numbers in values, and the range that a bar or a graph spreads them over. */
#pragma once

#include "daemon/drawing/symbol.h"
#include "protocol/span.h"

/* Both read forms such as 21, -0.5 and 1e6, with blanks around them. Anything else is NAN. */
double number_of_text(struct span text);
double number_of_symbols(struct symbols text);

struct range {
	double min, max; /* `min` is the smaller. */
};

#define RANGE_PERCENT ((struct range){ 0, 100 })

/* The number's share of `pixels`, rounded to the nearest. NAN has none. */
int range_share(struct range range, double number, int pixels);
