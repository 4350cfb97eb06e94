/* The commands that select one pane of the current screen, and make it again. */
#pragma once

#include <event2/buffer.h>

#include "daemon/panes/store.h"

void export_pane(const struct pane *pane, int64_t now_ms, struct evbuffer *out);

/* Its `set` command. */
void export_value(const struct value *value, const struct scene *scene, struct evbuffer *out);
