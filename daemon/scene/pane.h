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

struct pane {
	struct rect area;
	struct ink *inks; /* Row after row. */
	int capacity;	  /* Of `inks`. It never shrinks. */
	struct marquee *marquees[ROWS_MAX];
	struct palette *palette; /* NULL until a glyph is named. */
	struct cursor cursor;
	int printed_rows;
};

/* Also makes a zeroed pane ready for use. The cells that still fit stay. */
bool pane_set_area(struct pane *pane, struct rect area, struct account *account,
		   struct reason *why);
void pane_finish(struct pane *pane);

void pane_clear(struct pane *pane);

/* Leaves it blank and without glyphs. The area must be one that it has had before. */
void pane_reset(struct pane *pane, struct rect area);

/* Returns the pane's palette, making it if need be. */
struct palette *pane_palette(struct pane *pane, struct account *account, struct reason *why);

/* Drawing outside the pane is ignored. Drawing in a row that scrolls stops it. */
void pane_put(struct pane *pane, int column, int row, struct ink ink);

/* Returns where the next text goes. After a full row that is still past its end, not below it. */
struct position pane_write(struct pane *pane, struct position at, struct inks text);

/* These replace whole rows, one for each row of the text. */
void pane_set_rows(struct pane *pane, int row, struct inks text, enum alignment alignment);
void pane_print(struct pane *pane, struct inks text);
bool pane_scroll_rows(struct pane *pane, int row, struct inks text, int64_t now_ms,
		      struct account *account, struct reason *why);

/* The hardware cursor goes where the next character would, or to the last cell. */
void pane_move_cursor(struct pane *pane, struct position to);

bool pane_is_blank(const struct pane *pane);
void pane_draw(const struct pane *pane, const struct canvas *screen);
