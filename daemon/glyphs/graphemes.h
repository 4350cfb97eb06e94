/* One grapheme takes one cell, whether it arrives composed or decomposed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/*
 * Replaces each grapheme with the one character that stands for it, in place, and returns how many
 * there are. A tab becomes a space and any other control U+FFFD; what has no width is left out.
 */
size_t graphemes_reduce(uint32_t *characters, size_t count);
