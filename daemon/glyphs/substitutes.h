/* Other ways to write a character, for when it has no drawing or no slot of its own. */
#pragma once

#include <stdint.h>

/* The one that the font has, of the characters that look like this one; or the character itself. */
uint32_t substitute_lookalike(uint32_t character);

/*
 * The same letter, written more plainly: e for é, and ア for あ. Returns 0 if there is none.
 * Asking again about each answer, and about its look-alike, always ends in 0.
 */
uint32_t substitute_plain(uint32_t character);

/* A common character that suggests this one, as z does ж. Returns 0 if there is none. */
uint32_t substitute_transliteration(uint32_t character);

/* The capital of a Greek or Cyrillic letter, which a ROM is likelier to show; otherwise 0. */
uint32_t substitute_capital(uint32_t character);
