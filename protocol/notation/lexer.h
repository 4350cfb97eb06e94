/* Cuts pasted source code of any language into words and punctuation, and drops its comments. */
#pragma once

#include "protocol/span.h"

enum lexeme_kind {
	LEXEME_END,
	LEXEME_WORD,
	LEXEME_COMMA,
	LEXEME_OPENING, /* Of a bracket of any shape. */
	LEXEME_CLOSING,
	LEXEME_NAMING,	/* An '=', or a label with its colon. */
	LEXEME_KEYWORD, /* What introduces data: db, DATA, YAML's dash, "write(" and the like. */
};

struct lexeme {
	enum lexeme_kind kind;
	struct span text;
};

/* Start it zeroed but for `rest`. */
struct lexer {
	struct span rest;
	struct span function; /* The one that is called once for each row, if any. */
	char open_quote;
	bool is_within_line;	 /* Something other than a label has come on this line. */
	bool is_after_directive; /* As in assemblers and BASIC, ';' and '\'' now start comments. */
	bool has_had_semicolon;	 /* On this line. */
	bool is_within_call;
};

struct lexeme lexer_take(struct lexer *lexer);
