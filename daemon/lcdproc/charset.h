/* Reads a client's bytes as letters: one for each cell, a Unicode character or a ROM code. */
#pragma once

#include "conf/config.h"
#include "daemon/glyphs/frame.h"

enum { FULL_BLOCK = 0x2588, LETTER_IS_ROM_CODE = 1 << 24 };

/* Removes one character from a non-empty `rest`. */
uint32_t charset_take(enum lcdproc_charset charset, struct span *rest);

/* `letters` has room for one a byte. Returns how many there are. */
int charset_decode(enum lcdproc_charset charset, struct span text, uint32_t *letters);

static inline struct cell cell_of_letter(uint32_t letter)
{
	if (letter & LETTER_IS_ROM_CODE)
		return (struct cell){ .kind = CELL_ROM_CODE, .rom_code = letter & UINT8_MAX };
	return cell_of_character(letter);
}
