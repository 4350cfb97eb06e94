/* One connection that has said `hello`, and all that it owns. */
#pragma once

#include "daemon/lcdproc/lcdproc.h"
#include "daemon/lcdproc/menu/menu.h"
#include "daemon/support/table.h"

enum { ID_LENGTH_MAX = 255 };

/* The backlight of a screen or of a client. Open leaves it to the next in line. */
enum light { LIGHT_OPEN, LIGHT_ON, LIGHT_OFF, LIGHT_BLINK, LIGHT_FLASH };

struct lcdproc {
	struct scene *scene;
	struct list clients;
	struct menu menu;
};

struct lcdproc_client {
	struct list link;
	struct lcdproc *lcdproc;
	const struct lcdproc_host *host;
	void *session;
	struct account *account;
	struct table pages, keys, items;
	struct item *root_item; /* Its place in the main menu, while it has any items. */
	enum light light;
	bool is_leaving;
	bool has_name;
	size_t name_length;
	char name[ID_LENGTH_MAX];
};

static inline const struct config *client_config(const struct lcdproc_client *client)
{
	return client->lcdproc->scene->config;
}

/* Sends one line. */
__attribute__((format(printf, 2, 3))) void client_tell(const struct lcdproc_client *client,
						       const char *format, ...);

/*
 * Allocates a struct that ends with its id at `offset`, and points `id` at that copy, which ends
 * with a NUL. Events repeat an id, so one that is too long or not printable is refused.
 */
void *allocate_with_id(struct account *account, size_t offset, struct span *id, struct reason *why);

/* Applies on, off, toggle, blink, flash or open. Returns false for any other word. */
bool light_set(enum light *light, struct span word);
