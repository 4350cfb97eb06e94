/* The TEXT of a direct command: bare and shown as typed, or quoted and with escapes. */
#pragma once

#include <stdint.h>

#include "protocol/encoding.h"
#include "protocol/reason.h"
#include "protocol/span.h"

enum token_kind {
	TOKEN_END,
	TOKEN_CHARACTER,
	TOKEN_ROM_CODE,
	TOKEN_GLYPH,
	TOKEN_FIELD,
	TOKEN_NEWLINE,
};

struct token {
	enum token_kind kind;
	uint32_t code;	  /* Of a character or a ROM code. */
	struct span name; /* Of a glyph. For a field, all between "{@" and "}". */
};

struct text {
	struct span rest;
	bool is_quoted;
	enum encoding encoding;
};

/* `rest` is all that follows the last word before the text. Its first blank is not text. */
struct text text_open(struct span rest);

/* Takes the printable ASCII that comes next and is no escape. Most text is nothing else. */
struct span text_take_plain(struct text *text);

/* Fails at a wrong escape. */
bool text_next(struct text *text, struct token *token, struct reason *why);
