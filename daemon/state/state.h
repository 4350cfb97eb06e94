/* Keeps what was drawn across a restart: restores the state file, and saves it when it changes. */
#pragma once

#include "daemon/panes/store.h"
#include "daemon/sessions/pool.h"

struct state;

/*
 * Runs the configured state file. A file that is damaged or cannot be read is logged, and stops
 * nothing. Fails only without memory.
 */
struct state *state_restore(struct session_pool *pool, const struct store *store,
			    struct reason *why);

/* Call it after whatever may have changed the export. Takes NULL. */
void state_note_change(struct state *state);

/* Saves once more, and waits for that. Takes NULL. */
void state_close(struct state *state);
