/* The lines of a file or a pipe, in any encoding and with any line ending, as they arrive. */
#pragma once

#include "protocol/encoding.h"
#include "protocol/line.h"
#include "protocol/reason.h"

enum { READER_PIECE_SIZE = 16384 };

struct reader {
	const char *name; /* For messages, and to open a followed file again. */
	int descriptor;
	bool is_file;	  /* Rather than a pipe or a terminal. */
	bool is_followed; /* More may be written after its end. */
	bool is_at_end;
	bool has_begun; /* False again when a followed file is rotated. */
	struct recoder recoder;
	struct line_scanner scanner;
	struct span rest; /* Of the buffer. */
	char buffer[2 * LINE_LENGTH_MAX + RECODED_SIZE(READER_PIECE_SIZE)];
};

/* "-" is standard input. The path must outlast the reader, which must not move. */
bool reader_open(struct reader *reader, const char *path, struct reason *why);
void reader_close(struct reader *reader);

/* Goes to the last lines of a file, and from then on outlasts its truncation and its rotation. */
void reader_follow(struct reader *reader, int last_lines);

/* Reads once, and may block. Call it only when reader_next() has no more. */
bool reader_fill(struct reader *reader, struct reason *why);

/* The line lasts until the next fill, and has the number `scanner.number`. */
enum line_status reader_next(struct reader *reader, struct span *line);

/* In place of reader_next(): all that has been read and not yet taken, until the next fill. */
struct span reader_take_all(struct reader *reader);

/* Nothing more will be read. */
bool reader_is_over(const struct reader *reader);
