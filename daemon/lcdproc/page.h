/* What LCDproc calls a screen: a client's widgets, which take their turn in the scene. */
#pragma once

#include "daemon/lcdproc/client.h"

enum { PAGES_MAX = 256 };

struct page {
	struct table_entry entry;
	struct screen screen;
	struct lcdproc_client *client;
	struct table widgets; /* Those in frames too. */
	struct list children; /* The widgets in no frame, in the order they are drawn. */
	struct table keys;
	int width, height;
	enum heartbeat_policy heartbeat;
	enum light light;
	struct cursor cursor;
	/* How much longer it may show, or NEVER. While it shows, counted from `counted_ms`. */
	int64_t life_ms, counted_ms;
	char id[];
};

/* Adds it to the client and to the scene. Returns NULL with the reason. */
struct page *page_new(struct lcdproc_client *client, struct span id, struct reason *why);
void page_free(struct page *page);

/* Returns NULL for NULL, and for a screen of another kind. */
struct page *page_of(struct screen *screen);

/* Call it after a change to what the page draws. */
void page_touch(const struct page *page);
