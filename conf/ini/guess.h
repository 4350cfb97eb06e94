/* Finds the known word that a mistyped one was meant to be, for "did you mean ...?". */
#pragma once

#include "protocol/span.h"

/* Start it zeroed. */
struct guess {
	const char *word; /* NULL while no word has been similar enough. */
	size_t edits;
};

/*
 * Makes `word`, which is in lower case, the guess if it is the most similar so far. A word that
 * starts with what was typed counts as similar: "debounce_ms" for "debounce".
 */
void guess_consider(struct guess *guess, struct span typed, const char *word);
