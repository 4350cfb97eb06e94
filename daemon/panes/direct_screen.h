/* A screen of the direct commands: a stack of panes. */
#pragma once

#include "daemon/panes/pane.h"
#include "daemon/scene/scene.h"

struct direct_screen {
	struct table_entry entry;
	struct screen base;
	struct store *store;
	/* It is in the scene, and exists for the protocol. Otherwise only its users keep it. */
	bool is_listed;
	bool is_from_startup; /* Its settings stay until it is dropped, also when its panes run out.
			       */
	bool outlasts_users;  /* While it has had no pane. */
	int users;	      /* The selections and usages that refer to it or to its panes. */
	enum backlight backlight;
	struct table panes; /* From the bottom up. */
	struct pane *main;  /* Always the lowest, and there for as long as the screen. */
	int pane_counts[PANE_STATE_COUNT];

	/* These spare each frame a walk over the panes of every screen. */
	int64_t next_expiry_ms; /* No pane runs out before this. */
	enum { BLANKNESS_UNKNOWN, BLANKNESS_BLANK, BLANKNESS_DRAWN } blankness;
	char name[NAME_SIZE];
};

static inline struct direct_screen *direct_screen_of(const struct screen *base)
{
	return container_of(base, struct direct_screen, base);
}

/* These two serve its struct screen_kind. */
void direct_screen_draw(const struct screen *base, const struct canvas *canvas);
bool direct_screen_is_blank(const struct screen *base);
