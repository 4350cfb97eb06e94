/* A screen of an LCDproc client: its widgets, which take their turn in the scene. */
#pragma once

#include "daemon/lcdproc/client.h"

enum { CLIENT_SCREENS_MAX = 256 };

struct lcdproc_screen {
	struct table_entry entry;
	struct screen base;
	struct lcdproc_client *client;
	struct table widgets; /* Those in frames too. */
	struct list children; /* The widgets in no frame, in the order they are drawn. */
	struct table keys;
	int width, height;
	enum heartbeat_policy heartbeat;
	enum lcdproc_backlight backlight;
	struct cursor cursor;
	/* How much longer it may show, or NEVER. While it shows, counted from `counted_ms`. */
	int64_t life_ms, counted_ms;
	char id[];
};

/* Adds it to the client and to the scene. Returns NULL with the reason. */
struct lcdproc_screen *lcdproc_screen_new(struct lcdproc_client *client, struct span id,
					  struct reason *why);
void lcdproc_screen_free(struct lcdproc_screen *screen);

/* Returns NULL for NULL, and for a screen of another kind. */
struct lcdproc_screen *lcdproc_screen_of(struct screen *base);

/* Call it after a change to what the screen draws. */
void lcdproc_screen_touch(const struct lcdproc_screen *screen);
