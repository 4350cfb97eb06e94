#include "protocol/notation/list.h"

#include "protocol/notation/lexer.h"
#include "protocol/notation/row.h"

enum { GLYPH_ROWS_MIN = 7 };

/*
 * The words between two brackets, labels or equals signs. The run with the most numbers holds the
 * rows; the others are a declaration, an array's size, a slot's number and so on.
 */
struct run {
	struct row_list list;
	int number_count;
	struct lexeme before, after;
};

static struct run take_run(struct lexer *lexer, struct lexeme before)
{
	struct run run = { .before = before };
	struct row_list *list = &run.list;
	const bool starts_in_string = lexer->open_quote;
	bool is_in_own_string = false;

	for (;;) {
		const struct lexeme lexeme = lexer_take(lexer);

		if (lexeme.kind == LEXEME_WORD) {
			if (list->count < (int)COUNT_OF(list->words))
				list->words[list->count] = lexeme.text;
			list->count++;
			is_in_own_string |= lexer->open_quote && !starts_in_string;
			run.number_count += row_of_word(lexeme.text).form != ROW_INVALID;
		} else if (lexeme.kind == LEXEME_COMMA) {
			list->has_commas = true;
		} else if (lexeme.kind == LEXEME_KEYWORD) {
			/* A lone name before the first keyword is an assembler's label. */
			if (!list->is_source_code && list->count == 1 && !run.number_count)
				list->count = 0;
			list->is_source_code = true;
		} else {
			run.after = lexeme;
			break;
		}
	}
	/* The rules of a language do not reach into its strings, as in fromhex("04 10 ..."). */
	if ((before.kind == LEXEME_OPENING || run.after.kind == LEXEME_CLOSING) &&
	    !is_in_own_string)
		list->is_source_code = true;
	return run;
}

bool row_list_find(struct span text, struct row_list *list, struct reason *why)
{
	struct lexer lexer = { .rest = text };
	struct run run = take_run(&lexer, (struct lexeme){ .kind = LEXEME_END });
	struct run best = run;

	while (run.after.kind != LEXEME_END) {
		run = take_run(&lexer, run.after);
		if (run.number_count >= GLYPH_ROWS_MIN && best.number_count >= GLYPH_ROWS_MIN)
			return refuse(why, "a second glyph starts at '%s'; give one at a time",
				      EXCERPT(run.list.words[0]));
		if (run.list.count && run.number_count >= best.number_count)
			best = run;
	}

	/* Otherwise a first or last row such as (1 << 2) would be lost without a word. */
	if (best.before.kind == LEXEME_CLOSING || best.after.kind == LEXEME_OPENING)
		return refuse(why, "'%s' stands among the rows; write each row as one number",
			      EXCERPT(best.after.kind == LEXEME_OPENING ? best.after.text
									: best.before.text));
	*list = best.list;
	return true;
}
