#include <stdlib.h>

#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/page.h"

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

/* The keys of the screen that shows come first, then those of its client, or the exclusive ones. */
static bool give_to_a_client(const struct lcdproc *lcdproc, struct span key)
{
	const struct page *page = page_of(lcdproc->scene->current);

	if (page && keyset_claim(&page->keys, key) != CLAIM_NONE) {
		client_tell(page->client, "key %.*s %s", (int)key.length, key.bytes, page->id);
		return true;
	}
	list_for_each(struct lcdproc_client, client, &lcdproc->clients, link) {
		const enum claim needed =
			page && page->client == client ? CLAIM_SHARED : CLAIM_EXCLUSIVE;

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
