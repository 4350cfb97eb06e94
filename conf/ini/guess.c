#include "conf/ini/guess.h"

#include <ctype.h>
#include <strings.h>

enum { WORD_LENGTH_MAX = 32, EDITS_MAX = 2 };

static size_t least(size_t a, size_t b)
{
	return a < b ? a : b;
}

/* Levenshtein's distance, ignoring case. */
static size_t edits_between(struct span typed, const char *word)
{
	size_t row[WORD_LENGTH_MAX + 1];

	typed = span_head(typed, WORD_LENGTH_MAX);
	for (size_t i = 0; i <= typed.length; i++)
		row[i] = i;
	for (; *word; word++) {
		size_t diagonal = row[0]++;

		for (size_t i = 1; i <= typed.length; i++) {
			const bool differs = tolower((unsigned char)typed.bytes[i - 1]) != *word;
			const size_t best =
				least(diagonal + differs, least(row[i], row[i - 1]) + 1);

			diagonal = row[i];
			row[i] = best;
		}
	}
	return row[typed.length];
}

void guess_consider(struct guess *guess, struct span typed, const char *word)
{
	size_t edits = edits_between(typed, word);

	if (typed.length > EDITS_MAX && strncasecmp(typed.bytes, word, typed.length) == 0)
		edits = least(edits, EDITS_MAX);
	if (edits <= EDITS_MAX && edits < typed.length && (!guess->word || edits < guess->edits))
		*guess = (struct guess){ word, edits };
}
