/* Other characters to show for one that has no drawing, or no slot. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The letters of these scripts that are in everyday use. */

static inline bool is_greek(uint32_t character)
{
	return character >= U'Ά' && character <= U'ώ';
}

static inline bool is_greek_or_cyrillic(uint32_t character)
{
	return is_greek(character) || (character >= U'Ѐ' && character <= U'ґ');
}

bool is_letter(uint32_t character);

/* Of the characters that are drawn alike, the one that the font has; or the character itself. */
uint32_t substitute_lookalike(uint32_t character);

/* Greek and Cyrillic as they are written in capitals, which have no tonos. Others stay. */
uint32_t substitute_capital(uint32_t character);

/* Each of the following returns 0 if there is no such substitute. */

/* The small form of a Greek or Cyrillic capital. */
uint32_t substitute_small(uint32_t character);

/* A letter that has several marks, with only the one at `index`, from 0: ê for ệ. */
uint32_t substitute_with_one_mark(uint32_t character, int index);

/*
 * The same letter, written more plainly: e for é, and ア for あ. Asking again about each answer,
 * and about its look-alike, always ends in 0.
 */
uint32_t substitute_plain(uint32_t character);

/* A common character that is easily read as this one: o for ø, 3 for З, ^ for ↑. */
uint32_t substitute_close(uint32_t character);

/* One that a reader makes out from the word around it: W for Ш. */
uint32_t substitute_rough(uint32_t character);
