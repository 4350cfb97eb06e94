/*
 * All direct screens and their panes, and the only code that changes their states. They belong to
 * no client, and outlive them all.
 *
 * A draft is a store in which a batch is tried. It copies each screen and pane from its original
 * when it first meets it, and after that follows the same rules.
 */
#pragma once

#include "daemon/panes/direct_screen.h"

enum { STORE_SCREENS_MAX = 1024, STORE_PANES_MAX = 4096 };

struct store {
	struct scene *scene;
	struct store *original; /* NULL, except for a draft. */
	struct table screens;
	struct pane *home; /* Pane main of screen main, where every client starts. */
	int screen_count;  /* Of those that exist, without screen main. */
	int pane_count;	   /* Likewise, without each screen's pane main. */
};

/* Each function here that takes a reason fails with it, and then has changed nothing. */

bool store_init(struct store *store, struct scene *scene, struct store *original,
		struct account *account, struct reason *why);

/* Takes a store that is zeroed, or whose start has failed. */
void store_finish(struct store *store);

struct direct_screen *store_find_screen(const struct store *store, struct span name);

/* For a draft's pane, the one that it was copied from. Otherwise NULL. */
struct pane *store_original_pane(const struct pane *pane);

/* These find or make one, and leave its state alone. Hold or collect what they return. */
struct direct_screen *store_reach_screen(struct store *store, struct span name,
					 struct account *account, struct reason *why);
struct pane *store_reach_pane(struct direct_screen *screen, struct span name,
			      struct account *account, struct reason *why);

/* These do what `screen` and `pane` do, but for the selecting. `area` may be NULL. */
struct direct_screen *store_open_screen(struct store *store, struct span name,
					struct account *account, struct reason *why);

/* It frees a pane that store_reach_pane() has just made, if it fails. */
bool store_open_pane(struct pane *pane, const struct rect *area, bool is_by_earlier_user,
		     int64_t now_ms, struct account *account, struct reason *why);

/* Call it after each change to a pane. It brings back one that had gone, and renews its ttl. */
void store_note_use(struct pane *pane, int64_t now_ms);

/* Call this as well if the change can be seen by itself, as text can. */
void store_note_drawing(struct pane *pane);

void store_set_backlight(struct direct_screen *screen, enum backlight backlight);

/* The pane must have a user, or its screen if it is pane main. */
void store_drop(struct pane *pane);

/* Removes every screen and pane, or only the panes that have a ttl. */
void store_drop_all(struct store *store);
void store_expire_all(struct store *store);

/* Call these when a user has left. They free what is no longer needed, also the pane's screen. */
void store_collect_pane(struct pane *pane);
void store_collect_screen(struct direct_screen *screen);
