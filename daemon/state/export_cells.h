/* The commands that draw a pane's cells and fields again. Its other elements are left to others. */
#pragma once

#include "daemon/panes/grid.h"
#include "daemon/state/quoting.h"

void export_cells(const struct grid *grid, const struct quoting *quoting, int cell_height,
		  struct evbuffer *out);

/* A `defchar` command. */
void export_bitmap(const char *name, bitmap_t bitmap, int cell_height, struct evbuffer *out);
