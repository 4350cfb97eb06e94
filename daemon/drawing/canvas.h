/* What a screen draws on: a window onto the frame, at one moment. Cells count from 0. */
#pragma once

#include "daemon/glyphs/frame.h"

/* Every number in a rectangle or a position must stay within a few million of 0. */
struct rect {
	int column, row, width, height;
};

struct position {
	int column, row;
};

struct palette;
struct readings;

struct canvas {
	struct frame *frame;
	struct rect area; /* In the frame. Positions count from its corner. */
	struct rect clip; /* In the frame. Nothing is drawn outside it. */
	int cell_height;
	int64_t now_ms;
	/* Now, less all the time that the screen has shown. What counts from it pauses meanwhile.
	 */
	int64_t epoch_ms;
	int64_t *next_change_ms;
	const struct palette *palette; /* What glyph symbols stand for. Whoever has any sets it. */
	const struct palette *library; /* Likewise for the glyphs in values. */
	const struct readings *readings; /* What live fields show. */
};

/* A canvas for part of this one, or for something larger that shows through it. */
struct canvas canvas_window(const struct canvas *canvas, struct rect area);

/* The part of `area` that shows, or all zeroes. */
struct rect canvas_visible(const struct canvas *canvas, struct rect area);

bool canvas_shows(const struct canvas *canvas, int column, int row);

/* A cell that is drawn over loses the cursor. */
void canvas_put(const struct canvas *canvas, int column, int row, struct cell cell);
void canvas_put_cursor(const struct canvas *canvas, struct cursor cursor);

/* Asks for another frame at that time. */
void canvas_changes_at(const struct canvas *canvas, int64_t time_ms);

/* For what moves: returns the whole periods since the start, and asks for a frame at the next. */
int64_t canvas_step(const struct canvas *canvas, int64_t start_ms, int64_t period_ms);
