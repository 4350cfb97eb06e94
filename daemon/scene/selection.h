/* Where one client draws: a pane on the store, and a position in it. */
#pragma once

#include "daemon/scene/store.h"

struct selection {
	struct pane *pane;
	struct position at;
	int ttl_ms; /* For the pane, should this selection wake it. */
};

/* Puts a selection, zeroed or in use, at the top left of a pane. selection_lift() ends its use. */
void selection_place(struct selection *selection, struct pane *pane);
void selection_lift(struct selection *selection);

/* These make what is missing, or fail with a reason and change nothing. `area` may be NULL. */
bool selection_select_screen(struct selection *selection, struct span name, struct account *account,
			     struct reason *why);
bool selection_select_pane(struct selection *selection, struct span name, const struct rect *area,
			   int64_t now_ms, struct account *account, struct reason *why);

/* Call one after each change: selection_drew() if it can be seen by itself, as text can. */
void selection_used(struct selection *selection, int64_t now_ms);
void selection_drew(struct selection *selection, int64_t now_ms);

void selection_set_ttl(struct selection *selection, int ttl_ms, int64_t now_ms);
void selection_set_backlight(struct selection *selection, enum backlight backlight);

/* Moves the selection to pane main: of this screen if that remains, otherwise of screen main. */
void selection_drop_pane(struct selection *selection);
