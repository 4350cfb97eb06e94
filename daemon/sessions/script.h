/* Runs a file of commands as a client would, and logs those that are refused. */
#pragma once

#include "daemon/sessions/session.h"

struct script;

/* Borrows the path and the text. It runs from the event loop, in turns like any client's. */
struct script *script_start(struct session_pool *pool, enum session_kind kind, const char *path,
			    struct span text, struct reason *why);

/* Runs at once all that comes before the script's first wait. */
void script_hurry(struct script *script);

/* Takes NULL, which is over. */
bool script_is_over(const struct script *script);

unsigned long script_refusal_count(const struct script *script);

/* Stops it if it still runs. Takes NULL. */
void script_free(struct script *script);
