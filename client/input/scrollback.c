#include "client/input/scrollback.h"

#include <wchar.h>

enum { TAB_WIDTH = 8, DEL = 0x7F, FIRST_AFTER_CONTROLS = 0xA0, BYTE_ORDER_MARK = 0xFEFF };

/* The parameter of ESC [ K, which erases in a row, and of ESC [ J, which erases in the screen. */
enum erasure { ERASE_TO_END, ERASE_FROM_START, ERASE_ALL };

static const struct scrollback_cell blank = { 1, " " };

uint64_t scrollback_first_row(const struct scrollback *scrollback)
{
	return scrollback->row_count - scrollback->top_row > SCROLLBACK_ROWS
		       ? scrollback->row_count - SCROLLBACK_ROWS
		       : scrollback->top_row;
}

const struct scrollback_row *scrollback_row(const struct scrollback *scrollback, uint64_t number)
{
	return &scrollback->rows[number % SCROLLBACK_ROWS];
}

/* NULL if the cursor is in a row that is no longer kept, or that has nothing in it yet. */
static struct scrollback_row *row_at_cursor(struct scrollback *scrollback)
{
	const uint64_t number = scrollback->cursor_row;

	return number >= scrollback_first_row(scrollback) && number < scrollback->row_count
		       ? &scrollback->rows[number % SCROLLBACK_ROWS]
		       : NULL;
}

/* As row_at_cursor(), but starts the next row if the cursor has moved on to it. */
static struct scrollback_row *row_for_writing(struct scrollback *scrollback)
{
	if (scrollback->cursor_row == scrollback->row_count) {
		struct scrollback_row *row =
			&scrollback->rows[scrollback->row_count++ % SCROLLBACK_ROWS];

		row->width = 0;
		row->is_ended = row->has_had_return = false;
	}
	return row_at_cursor(scrollback);
}

static void move_to_column(struct scrollback *scrollback, int column)
{
	if (column > SCROLLBACK_COLUMNS)
		column = SCROLLBACK_COLUMNS;
	scrollback->cursor_column = column > 0 ? column : 0;
}

static void move_up(struct scrollback *scrollback, uint64_t count)
{
	const uint64_t room = scrollback->cursor_row - scrollback->top_row;

	scrollback->cursor_row -= count < room ? count : room;
}

static void move_down(struct scrollback *scrollback, uint64_t count)
{
	const uint64_t room = scrollback->row_count - scrollback->cursor_row;

	scrollback->cursor_row += count < room ? count : room;
}

static void put_cell(struct scrollback *scrollback, struct span bytes)
{
	struct scrollback_row *row = row_for_writing(scrollback);
	const int column = scrollback->cursor_column;

	move_to_column(scrollback, column + 1);
	if (!row || column == SCROLLBACK_COLUMNS)
		return;
	while (row->width <= column)
		row->cells[row->width++] = blank;
	row->cells[column].length = (uint8_t)bytes.length;
	memcpy(row->cells[column].bytes, bytes.bytes, bytes.length);
}

static void put_combining_mark(struct scrollback *scrollback, struct span bytes)
{
	struct scrollback_row *row = row_at_cursor(scrollback);
	const int column = scrollback->cursor_column - 1;

	if (!row || column < 0 || column >= row->width)
		return;

	struct scrollback_cell *cell = &row->cells[column];

	if (cell->length + bytes.length <= sizeof cell->bytes) {
		memcpy(cell->bytes + cell->length, bytes.bytes, bytes.length);
		cell->length = (uint8_t)(cell->length + bytes.length);
	}
}

/* What did not become a UTF-8 character is Windows-1252, in which each byte is one. */
static void put_pending_bytes(struct scrollback *scrollback)
{
	for (size_t i = 0; i < scrollback->pending_length; i++)
		put_cell(scrollback, (struct span){ &scrollback->pending[i], 1 });
	scrollback->pending_length = 0;
}

static bool continues_utf8(uint8_t byte)
{
	return (byte & 0xC0) == 0x80;
}

static void take_non_ascii(struct scrollback *scrollback, char byte)
{
	uint32_t character;

	scrollback->pending[scrollback->pending_length++] = byte;

	const struct span bytes = { scrollback->pending, scrollback->pending_length };
	struct span rest = bytes;

	if (!utf8_take(&rest, &character)) {
		if (bytes.length == UTF8_LENGTH_MAX || (uint8_t)bytes.bytes[0] < 0xC2)
			put_pending_bytes(scrollback);
		return;
	}
	scrollback->pending_length = 0;
	if (character < FIRST_AFTER_CONTROLS || character == BYTE_ORDER_MARK)
		return;
	if (wcwidth((wchar_t)character))
		put_cell(scrollback, bytes);
	else
		put_combining_mark(scrollback, bytes);
}

static void take_newline(struct scrollback *scrollback)
{
	struct scrollback_row *row = row_for_writing(scrollback);

	if (row)
		row->is_ended = true;
	scrollback->cursor_row++;
	scrollback->cursor_column = 0;
}

static void take_return(struct scrollback *scrollback)
{
	struct scrollback_row *row = row_at_cursor(scrollback);

	if (row)
		row->has_had_return = true;
	scrollback->cursor_column = 0;
}

static void take_text(struct scrollback *scrollback, char byte)
{
	const int column = scrollback->cursor_column;

	if (byte == '\n' || byte == '\v' || byte == '\f')
		take_newline(scrollback);
	else if (byte == '\r')
		take_return(scrollback);
	else if (byte == '\b')
		move_to_column(scrollback, column - 1);
	else if (byte == '\t')
		move_to_column(scrollback, (column / TAB_WIDTH + 1) * TAB_WIDTH);
	else if ((uint8_t)byte > DEL)
		take_non_ascii(scrollback, byte);
	else if (byte >= ' ' && byte != DEL)
		put_cell(scrollback, (struct span){ &byte, 1 });
}

static void erase_in_row(struct scrollback *scrollback, int erasure)
{
	struct scrollback_row *row = row_at_cursor(scrollback);
	const int cursor = scrollback->cursor_column;

	if (!row)
		return;
	if (erasure == ERASE_TO_END && cursor < row->width)
		row->width = cursor;
	else if (erasure == ERASE_ALL)
		row->width = 0;
	for (int column = 0; erasure == ERASE_FROM_START && column <= cursor && column < row->width;
	     column++)
		row->cells[column] = blank;
}

static void erase_in_screen(struct scrollback *scrollback, int erasure)
{
	if (erasure == ERASE_ALL || (erasure == ERASE_TO_END && scrollback->is_at_home)) {
		scrollback->top_row = scrollback->cursor_row = scrollback->row_count;
		scrollback->cursor_column = 0;
	} else if (erasure == ERASE_TO_END) {
		erase_in_row(scrollback, ERASE_TO_END);
		for (uint64_t number = scrollback_first_row(scrollback);
		     number < scrollback->row_count; number++)
			if (number > scrollback->cursor_row)
				scrollback->rows[number % SCROLLBACK_ROWS].width = 0;
	}
}

/* Those that move the cursor or erase. The others, such as colours, change no text. */
static void take_control_sequence(struct scrollback *scrollback, char letter, int parameter)
{
	const int count = parameter ? parameter : 1;

	if (letter == 'A' || letter == 'F')
		move_up(scrollback, (uint64_t)count);
	else if (letter == 'B' || letter == 'E')
		move_down(scrollback, (uint64_t)count);
	else if (letter == 'C' || letter == 'D')
		move_to_column(scrollback,
			       scrollback->cursor_column + (letter == 'C' ? count : -count));
	else if (letter == 'G')
		move_to_column(scrollback, count - 1);
	else if (letter == 'J')
		erase_in_screen(scrollback, parameter);
	else if (letter == 'K')
		erase_in_row(scrollback, parameter);
	if (letter == 'E' || letter == 'F')
		scrollback->cursor_column = 0;
	scrollback->is_at_home = letter == 'H' && count == 1;
}

void scrollback_write(struct scrollback *scrollback, struct span bytes)
{
	for (size_t i = 0; i < bytes.length; i++) {
		const char byte = bytes.bytes[i];
		const enum escape_byte kind = escape_parse(&scrollback->escapes, (uint8_t)byte);

		if (!continues_utf8((uint8_t)byte))
			put_pending_bytes(scrollback);
		if (kind == BYTE_ENDS_CONTROL_SEQUENCE) {
			take_control_sequence(scrollback, byte, scrollback->escapes.parameter);
		} else if (kind == BYTE_IS_TEXT) {
			scrollback->is_at_home = false;
			take_text(scrollback, byte);
		}
	}
}

void scrollback_end_row(struct scrollback *scrollback)
{
	put_pending_bytes(scrollback);
	scrollback->escapes.state = ESCAPE_OUTSIDE;
	if (scrollback->row_count > scrollback->top_row) {
		scrollback->cursor_row = scrollback->row_count - 1;
		take_newline(scrollback);
	}
}

void scrollback_text(const struct scrollback_row *row, char text[SCROLLBACK_TEXT_SIZE])
{
	size_t length = 0;

	for (int column = 0; column < row->width; column++) {
		const struct scrollback_cell *cell = &row->cells[column];

		if (length + cell->length >= SCROLLBACK_TEXT_SIZE)
			break;
		memcpy(text + length, cell->bytes, cell->length);
		length += cell->length;
	}
	while (length && text[length - 1] == ' ')
		length--;
	text[length] = '\0';
}
