/* Finds the list of a glyph's rows in whatever was pasted with it. */
#pragma once

#include "protocol/notation.h"

struct row_list {
	int count;				  /* May exceed what is kept. */
	struct span words[NOTATION_ROWS_MAX + 1]; /* One more, to name it in a refusal. */
	bool is_source_code;			  /* It is in brackets, or follows a keyword. */
	bool has_commas;
};

/* The words are not checked yet. Fails if there are two lists, or one that holds brackets. */
bool row_list_find(struct span text, struct row_list *list, struct reason *why);
