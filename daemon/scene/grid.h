/* A rectangle of cells with its own glyph names. Positions count from its corner, from 0. */
#pragma once

#include "daemon/scene/ink.h"

enum { SCROLL_STEP_MS = 300, SCROLL_PAUSE_STEPS = 3, SCROLL_GAP = 3 };

enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };

/* A row that is too long for its pane, and goes round. */
struct marquee;

struct position {
	int column, row;
};

struct grid {
	struct rect area;
	struct ink *inks; /* Row after row. */
	int capacity;	  /* Of `inks`. It never shrinks. */
	struct marquee *marquees[ROWS_MAX];
	struct palette *palette; /* NULL until a glyph is named. */
	struct cursor cursor;
	int printed_rows;
};

/* Also makes a zeroed pane ready for use. The cells that still fit stay. */
bool grid_set_area(struct grid *grid, struct rect area, struct account *account,
		   struct reason *why);
void grid_finish(struct grid *grid);

void grid_clear(struct grid *grid);

/* Leaves it blank and without glyphs. The area must be one that it has had before. */
void grid_reset(struct grid *grid, struct rect area);

/* Returns the pane's palette, making it if need be. */
struct palette *grid_palette(struct grid *grid, struct account *account, struct reason *why);

/* Drawing outside the pane is ignored. Drawing in a row that scrolls stops it. */
void grid_put(struct grid *grid, int column, int row, struct ink ink);

/* Returns where the next text goes. After a full row that is still past its end, not below it. */
struct position grid_write(struct grid *grid, struct position at, struct inks text);

/* These replace whole rows, one for each row of the text. */
void grid_set_rows(struct grid *grid, int row, struct inks text, enum alignment alignment);
void grid_print(struct grid *grid, struct inks text);
bool grid_scroll_rows(struct grid *grid, int row, struct inks text, int64_t now_ms,
		      struct account *account, struct reason *why);

/* The hardware cursor goes where the next character would, or to the last cell. */
void grid_move_cursor(struct grid *grid, struct position to);

bool grid_is_blank(const struct grid *grid);
void grid_draw(const struct grid *grid, const struct canvas *screen);
