/* Where one client draws: a pane on the board, and a position in it. */
#pragma once

#include "daemon/scene/board.h"

struct pen {
	struct layer *layer;
	struct position at;
	int ttl_ms; /* For the pane, should this pen wake it. */
};

/* Puts a pen, zeroed or in use, at the top left of a pane. pen_lift() ends its use. */
void pen_place(struct pen *pen, struct layer *layer);
void pen_lift(struct pen *pen);

/* These make what is missing, or fail with a reason and change nothing. `area` may be NULL. */
bool pen_select_screen(struct pen *pen, struct span name, struct account *account,
		       struct reason *why);
bool pen_select_pane(struct pen *pen, struct span name, const struct rect *area, int64_t now_ms,
		     struct account *account, struct reason *why);

/* Call one after each change: pen_drew() if it can be seen by itself, as text can. */
void pen_used(struct pen *pen, int64_t now_ms);
void pen_drew(struct pen *pen, int64_t now_ms);

void pen_set_ttl(struct pen *pen, int ttl_ms, int64_t now_ms);
void pen_set_backlight(struct pen *pen, enum backlight backlight);

/* Moves the pen to pane main: of this screen if that remains, otherwise of screen main. */
void pen_drop_pane(struct pen *pen);
