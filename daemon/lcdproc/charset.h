/* Reads a client's bytes as symbols: one for each cell, a Unicode character or a ROM code. */
#pragma once

#include "conf/config.h"
#include "daemon/drawing/symbol.h"

enum { FULL_BLOCK = 0x2588 };

/* The choice between UTF-8 and Latin-1 is made once for a whole string. */
enum lcdproc_charset charset_for(enum lcdproc_charset configured, struct span text);

/* Removes one character from a non-empty `rest`. `charset` is from charset_for(). */
symbol_t charset_take(enum lcdproc_charset charset, struct span *rest);

/* `symbols` has room for one for each byte. Returns how many there are. */
int charset_decode(enum lcdproc_charset charset, struct span text, symbol_t *symbols);
