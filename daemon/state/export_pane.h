/* The commands that select one pane of the current screen, and make it again. */
#pragma once

#include <event2/buffer.h>

#include "daemon/panes/store.h"

void export_pane(const struct pane *pane, struct evbuffer *out);

/* Its `set` command, after one for each earlier number if a graph shows those. */
void export_value(const struct value *value, const struct scene *scene, struct evbuffer *out);
