/* What stays on the glass after the daemon has gone. None of it may pass for a live reading. */
#pragma once

#include "daemon/panes/store.h"

/* Logs a fault in `goodbye` now, while someone may still mend it. */
void exit_picture_check(struct scene *scene, struct text_buffer *buffer);

/* Changes the scene for its last frame, as `on_exit` and `goodbye` say. */
void exit_picture_show(struct store *store, struct text_buffer *buffer, struct account *account,
		       int64_t now_ms);
