/*
 * The screens and panes of the direct commands. They belong to no client, and outlive them all.
 *
 * A pane that is dropped or runs out of time is gone for the user, but lies dormant while a pen
 * still rests in it. So a pen never dangles, and a sender that wakes up just draws again.
 */
#pragma once

#include "daemon/scene/pane.h"
#include "daemon/scene/scene.h"
#include "daemon/support/table.h"

enum { BOARD_SCREENS_MAX = 1024, BOARD_PANES_MAX = 4096 };

/* A pane in its place on a sheet. */
struct layer {
	struct table_entry entry;
	char name[NAME_SIZE];
	struct sheet *sheet;
	struct pane pane;
	bool is_live;
	bool is_counted;
	int pens;
	int ttl_ms; /* 0 is never. */
	int64_t used_ms;
};

/* A screen made of panes. */
struct sheet {
	struct table_entry entry;
	char name[NAME_SIZE];
	struct board *board;
	struct screen screen; /* In the scene while it is live. */
	bool is_live;
	bool is_counted;
	enum backlight backlight;
	struct table layers; /* From the bottom up. */
	struct layer *main;  /* Always the lowest, and there as long as the sheet. */
	int live_layers;
};

struct board {
	struct scene *scene;
	struct table sheets;
	struct layer *home; /* Pane main of screen main. */
	/* Without the main panes. A draft starts at its original's counts, and adds what is new. */
	size_t screen_count, pane_count;
	/* A draft takes each pane's size and glyphs from this board when it first meets it. */
	const struct board *original;
};

/* Each function here that takes a reason fails with it, and then has changed nothing. */

/* `original` is NULL, except for a draft. */
bool board_init(struct board *board, struct scene *scene, const struct board *original,
		struct account *account, struct reason *why);
void board_finish(struct board *board);
void board_reload_glyphs(struct board *board);

/* These make what is missing. A new pane without an `area` covers the display. */
struct sheet *board_open_sheet(struct board *board, struct span name, struct account *account,
			       struct reason *why);
struct layer *sheet_open_layer(struct sheet *sheet, struct span name, const struct rect *area,
			       struct account *account, struct reason *why);

/* Even while the sheet is blank, its cursor and backlight then show if nothing else does. */
void sheet_offer(struct sheet *sheet);

/* For a layer that is new or dormant. */
void layer_wake(struct layer *layer, int ttl_ms);
void layer_drop(struct layer *layer);

/* A pen leaves. The last one takes a dormant layer with it, and then perhaps the sheet. */
void layer_release(struct layer *layer);
