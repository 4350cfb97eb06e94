/*
 * The last rows that a terminal would show for a stream of bytes, without colours and without
 * wrapping. Rows are numbered from 0 at the start of the stream. The bytes of the text stay as they
 * came, so it may be UTF-8 or Windows-1252.
 */
#pragma once

#include "client/input/escapes.h"
#include "protocol/encoding.h"

/* A row has more columns than any display, because a glyph's name in markup takes several. */
enum { SCROLLBACK_ROWS = 8, SCROLLBACK_COLUMNS = 1024, SCROLLBACK_CELL_SIZE = 11 };

/* Even if every byte must be escaped, this much text fits a command. */
enum { SCROLLBACK_TEXT_SIZE = 4000 };

/* A character, with the combining marks that follow it. */
struct scrollback_cell {
	uint8_t length;
	char bytes[SCROLLBACK_CELL_SIZE];
};

struct scrollback_row {
	int width;
	bool is_ended;	     /* A newline has passed over it. */
	bool has_had_return; /* So has a carriage return, as on a progress bar. */
	struct scrollback_cell cells[SCROLLBACK_COLUMNS];
};

/* Start it zeroed. */
struct scrollback {
	uint64_t row_count;
	uint64_t top_row; /* The first row since the screen was last cleared. */
	uint64_t cursor_row;
	int cursor_column;
	bool is_at_home; /* The last thing that happened was ESC [ H. */

	struct escape_parser escapes;
	size_t pending_length; /* Of a UTF-8 character whose end has yet to arrive. */
	char pending[UTF8_LENGTH_MAX];

	struct scrollback_row rows[SCROLLBACK_ROWS];
};

/* The bytes may arrive in any pieces. Combining marks are known by wcwidth(), so by the locale. */
void scrollback_write(struct scrollback *scrollback, struct span bytes);

/* For the end of a file: ends the last row if it has no newline. */
void scrollback_end_row(struct scrollback *scrollback);

/* Rows from this one up to `row_count` are kept. */
uint64_t scrollback_first_row(const struct scrollback *scrollback);
const struct scrollback_row *scrollback_row(const struct scrollback *scrollback, uint64_t number);

/* Without the blanks that end it. */
void scrollback_text(const struct scrollback_row *row, char text[SCROLLBACK_TEXT_SIZE]);
