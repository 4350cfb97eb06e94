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

/* The keys of the screen that shows come first, then those of its client, or the exclusive ones. */
static bool give_to_a_client(const struct lcdproc *lcdproc, struct span key)
{
	const struct lcdproc_screen *screen = lcdproc_screen_of(lcdproc->scene->current);

	if (screen && keyset_claim(&screen->keys, key) != CLAIM_NONE) {
		client_tell(screen->client, "key %.*s %s", (int)key.length, key.bytes, screen->id);
		return true;
	}
	list_for_each(struct lcdproc_client, client, &lcdproc->clients, link) {
		const enum claim needed =
			screen && screen->client == client ? CLAIM_SHARED : CLAIM_EXCLUSIVE;

		if (keyset_claim(&client->keys, key) >= needed) {
			client_tell(client, "key %.*s", (int)key.length, key.bytes);
			return true;
		}
	}
	return false;
}

void lcdproc_press(struct lcdproc *lcdproc, struct span key, int64_t now_ms)
{
	struct scene *scene = lcdproc->scene;
	const struct config *config = scene->config;

	scene_settle(scene, now_ms);
	if (!key.length || menu_press(&lcdproc->menu, key, now_ms) ||
	    give_to_a_client(lcdproc, key))
		return;
	if (span_equals(key, config->lcdproc.keys[KEY_ROLE_MENU])) {
		menu_open(&lcdproc->menu, now_ms);
	} else if (lcdproc->menu.current) {
		return;
	} else if (span_equals(key, config->lcdproc.keys[KEY_ROLE_PREVIOUS])) {
		scene_step(scene, DIRECTION_BACK, now_ms);
	} else if (span_equals(key, config->lcdproc.keys[KEY_ROLE_NEXT])) {
		scene_step(scene, DIRECTION_FORWARD, now_ms);
	} else if (span_equals(key, config->lcdproc.keys[KEY_ROLE_HOLD])) {
		scene->is_held = !scene->is_held;
		scene_touch(scene);
	}
}
