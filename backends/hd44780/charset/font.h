/* The drawings of Unicode characters. The ROMs are made of them, and CGRAM is filled from them. */
#pragma once

#include "backends/hd44780/charset/rom.h"

/*
 * Draws a character to stand in a line of that ROM's text, whether the ROM has it or not.
 * Of several characters that look alike, the font has only one.
 */
bool font_draw(uint32_t character, enum rom rom, int cell_height, bitmap_t *bitmap);

/* The character that is drawn so, or 0. It tries them all, so it is slow. */
uint32_t font_identify(bitmap_t bitmap, enum rom rom, int cell_height);
