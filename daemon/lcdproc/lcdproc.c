#include <stdlib.h>

#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/screen.h"

struct lcdproc *lcdproc_new(struct scene *scene)
{
	struct lcdproc *lcdproc = calloc(1, sizeof *lcdproc);

	if (!lcdproc)
		return NULL;
	lcdproc->scene = scene;
	list_init(&lcdproc->clients);
	menu_init(&lcdproc->menu, scene);
	return lcdproc;
}

void lcdproc_free(struct lcdproc *lcdproc)
{
	free(lcdproc);
}

struct lcdproc_client *lcdproc_client_new(struct lcdproc *lcdproc, const struct lcdproc_host *host,
					  void *session, struct account *account,
					  struct reason *why)
{
	struct lcdproc_client *client = account_allocate(account, sizeof *client, why);

	if (!client)
		return NULL;
	client->lcdproc = lcdproc;
	client->host = host;
	client->session = session;
	client->account = account;
	table_init(&client->screens);
	table_init(&client->keys);
	table_init(&client->items);
	list_append(&lcdproc->clients, &client->link);
	return client;
}

void lcdproc_client_free(struct lcdproc_client *client)
{
	if (!client)
		return;
	client->is_leaving = true;
	if (client->root_item)
		menu_delete(&client->lcdproc->menu, client->root_item);
	table_for_each(struct lcdproc_screen, screen, &client->screens, entry)
		lcdproc_screen_free(screen);
	keyset_clear(&client->keys);
	list_remove(&client->link);
	account_free(client);
}

struct span lcdproc_client_name(const struct lcdproc_client *client)
{
	return (struct span){ client->name, client->name_length };
}

void lcdproc_client_set_backlight(struct lcdproc_client *client, struct span word)
{
	lcdproc_backlight_set(&client->backlight, word);
	scene_touch(client->lcdproc->scene);
}

bool lcdproc_client_is_dark(const struct lcdproc_client *client)
{
	return client->backlight == LCDPROC_BACKLIGHT_OFF;
}

/* A shared claim counts only for the screen that shows, which comes first, and for its client. */
bool lcdproc_give_key(const struct lcdproc *lcdproc, struct span key, enum key_claim least)
{
	const struct lcdproc_screen *screen =
		least == KEY_SHARED ? lcdproc_screen_of(lcdproc->scene->current) : NULL;

	if (screen && keyset_claim(&screen->keys, key) != KEY_UNCLAIMED) {
		client_send_event(screen->client, EVENT_AT_ONCE, "key %.*s %s", (int)key.length,
				  key.bytes, screen->id);
		return true;
	}
	list_for_each(struct lcdproc_client, client, &lcdproc->clients, link) {
		const enum key_claim needed =
			screen && screen->client == client ? KEY_SHARED : KEY_EXCLUSIVE;

		if (keyset_claim(&client->keys, key) >= needed) {
			client_send_event(client, EVENT_AT_ONCE, "key %.*s", (int)key.length,
					  key.bytes);
			return true;
		}
	}
	return false;
}

bool lcdproc_press_in_menu(struct lcdproc *lcdproc, struct span key, int64_t now_ms)
{
	return menu_press(&lcdproc->menu, key, now_ms);
}

bool lcdproc_menu_is_open(const struct lcdproc *lcdproc)
{
	return lcdproc->menu.current != NULL;
}

void lcdproc_open_menu(struct lcdproc *lcdproc, int64_t now_ms)
{
	menu_open(&lcdproc->menu, now_ms);
}
