/* The character ROMs: what each code means and looks like. All of it is constant. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "backends/hd44780/bitmap.h"

/* ROM_ASCII has only the codes on which all ROMs agree. */
enum rom { ROM_A00, ROM_A02, ROM_ASCII, ROM_CYRILLIC, ROM_ST7066_0B };

/* Raw codes that look different on each ROM, for the test pattern. */
enum { ROM_TELLTALE_COUNT = 3 };
const uint8_t *rom_telltale_codes(void);

/* For codes from 0x10, in a cell of that height. */
bitmap_t rom_bitmap(enum rom rom, uint8_t code, int cell_height);

/*
 * Whether the chip's pixels are known to be those of rom_bitmap(). If not, the code is good for its
 * character, but not for a glyph that happens to equal our drawing of it.
 */
bool rom_pixels_are_sure(enum rom rom, uint8_t code);

/* The Unicode character that a code shows, or 0 if it shows none or none that is certain. */
uint32_t rom_character(enum rom rom, uint8_t code);

/* Finds the code that shows a Unicode character. */
bool rom_find_character(enum rom rom, uint32_t character, uint8_t *code);
