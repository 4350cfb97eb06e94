/*
 * Drawing between `begin` and `commit`. Each command is tried on a private draft, which gives its
 * answer, and kept; `commit` runs them all again for real. Nothing is locked meanwhile, and what
 * others drew in the same pane stays.
 */
#pragma once

#include "daemon/commands/command.h"

enum { BATCH_SIZE_MAX = 256 << 10 };

struct batch;

/* Runs a drawing command on the draft, and keeps it if it succeeds. */
bool batch_add(struct batch *batch, const struct command *command, struct call *call);

/* Takes NULL. */
void batch_free(struct batch *batch);
