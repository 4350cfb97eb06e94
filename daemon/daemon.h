/* The root object: the scene, the display that shows it, and the sessions that draw in it. */
#pragma once

#include "daemon/lcdproc/lcdproc.h"
#include "daemon/scene/store.h"
#include "daemon/sessions/pool.h"

struct daemon {
	struct event_base *loop;
	const struct config *config;
	struct ledger ledger;
	struct account *account; /* The daemon's own. */
	struct scene scene;
	struct store store;
	struct lcdproc *lcdproc;
	struct display *display;
	struct session_pool sessions;
	struct galley *galley;
	int64_t started_ms;
	uint64_t keys_pressed;
};

/* Borrows the configuration, and opens the display. Returns NULL with the reason. */
struct daemon *daemon_open(struct event_base *loop, const struct config *config,
			   const struct interpreter *interpreter, struct reason *why);

/* Close its sessions first. The display keeps its picture. Takes NULL. */
void daemon_close(struct daemon *daemon);

/* Call it when the configuration has changed. */
void daemon_reload(struct daemon *daemon);

/* `daemon` is a struct daemon, in the form that key sources call. */
void daemon_press(void *daemon, struct span key);
