/*
 * The screens and panes of the direct commands. They belong to no client, and outlive them all.
 *
 * A pane that is dropped or runs out of time is gone for the user, but lies dormant while a
 * selection still rests in it. So a selection never dangles, and a sender that wakes up just draws
 * again.
 */
#pragma once

#include "daemon/scene/grid.h"
#include "daemon/scene/scene.h"
#include "daemon/support/table.h"

enum { STORE_SCREENS_MAX = 1024, STORE_PANES_MAX = 4096 };

/* A pane in its place on a sheet. */
struct pane {
	struct table_entry entry;
	char name[NAME_SIZE];
	struct direct_screen *sheet;
	struct grid grid;
	bool is_live;
	bool is_counted;
	int selections;
	int ttl_ms; /* 0 is never. */
	int64_t used_ms;
};

/* A screen made of panes. */
struct direct_screen {
	struct table_entry entry;
	char name[NAME_SIZE];
	struct store *store;
	struct screen screen; /* In the scene while it is live. */
	bool is_live;
	bool is_counted;
	enum backlight backlight;
	struct table panes; /* From the bottom up. */
	struct pane *main;  /* Always the lowest, and there as long as the sheet. */
	int live_panes;
};

struct store {
	struct scene *scene;
	struct table sheets;
	struct pane *home; /* Pane main of screen main. */
	/* Without the main panes. A draft starts at its original's counts, and adds what is new. */
	size_t screen_count, pane_count;
	/* A draft takes each pane's size and glyphs from this store when it first meets it. */
	const struct store *original;
};

/* Each function here that takes a reason fails with it, and then has changed nothing. */

/* `original` is NULL, except for a draft. */
bool store_init(struct store *store, struct scene *scene, const struct store *original,
		struct account *account, struct reason *why);
void store_finish(struct store *store);
void store_reload_glyphs(struct store *store);

/* These make what is missing. A new pane without an `area` covers the display. */
struct direct_screen *store_open_sheet(struct store *store, struct span name,
				       struct account *account, struct reason *why);
struct pane *direct_screen_open_pane(struct direct_screen *sheet, struct span name,
				     const struct rect *area, struct account *account,
				     struct reason *why);

/* Even while the sheet is blank, its cursor and backlight then show if nothing else does. */
void direct_screen_offer(struct direct_screen *sheet);

/* For a pane that is new or dormant. */
void pane_wake(struct pane *pane, int ttl_ms);
void pane_drop(struct pane *pane);

/* A selection leaves. The last one takes a dormant pane with it, and then perhaps the sheet. */
void pane_release(struct pane *pane);
