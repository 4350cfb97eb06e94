/* Decides who gets each key: the light, an alert, a client of either dialect, or the server. */
#pragma once

#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/lcdproc.h"

/* A client that has sent `keys`. */
struct key_listener {
	struct list link;
	struct table names; /* A keyset. Without any, it hears every key and takes none. */
	void (*hear)(struct key_listener *listener, struct span key);
};

struct key_router {
	struct scene *scene;
	struct lcdproc *lcdproc;
	struct list listeners;
	uint64_t press_count;
};

void key_router_init(struct key_router *router, struct scene *scene, struct lcdproc *lcdproc);
void key_router_press(struct key_router *router, struct span key, int64_t now_ms);
