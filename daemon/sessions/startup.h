/* Runs the configured file of commands, as a client would, and logs those that are refused. */
#pragma once

#include "daemon/sessions/pool.h"

struct startup;

/* Reads the file, which may need privileges. With no file configured there is nothing to run. */
struct startup *startup_read(const struct config *config, struct reason *why);

/* Runs at once all that comes before the first wait, and the rest from the event loop. */
bool startup_run(struct startup *startup, struct session_pool *pool, struct reason *why);

/* Takes NULL. */
void startup_free(struct startup *startup);
