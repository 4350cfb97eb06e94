#include "daemon/keys/router.h"

void key_router_init(struct key_router *router, struct scene *scene, struct lcdproc *lcdproc)
{
	*router = (struct key_router){ .scene = scene, .lcdproc = lcdproc };
	list_init(&router->listeners);
}

static bool has_role(const struct key_router *router, struct span key, enum key_role role)
{
	return span_equals(key, router->scene->config->lcdproc.keys[role]);
}

/* Returns whether the light had been off, and is now lit by this key. */
static bool wake_light(struct scene *scene, int64_t now_ms)
{
	const bool was_asleep = scene->light.is_asleep;

	light_wake(&scene->light, now_ms);
	if (was_asleep)
		scene_touch(scene);
	return was_asleep;
}

/* Returns whether any listener has named the key, which takes it from the server. */
static bool tell_listeners(const struct key_router *router, struct span key, enum key_claim least)
{
	bool is_taken = false;

	list_for_each(struct key_listener, listener, &router->listeners, link) {
		const enum key_claim claim =
			listener->names.count ? keyset_claim(&listener->names, key) : KEY_SHARED;

		if (claim >= least)
			listener->hear(listener, key);
		is_taken |= claim == KEY_EXCLUSIVE;
	}
	return is_taken;
}

static void press_on_alert(const struct key_router *router, struct span key, int64_t now_ms)
{
	const bool is_taken = tell_listeners(router, key, KEY_EXCLUSIVE);

	if (lcdproc_give_key(router->lcdproc, key, KEY_EXCLUSIVE) || is_taken)
		return;
	if (span_equals(key, "Escape") || span_equals(key, "Enter") ||
	    has_role(router, key, KEY_ROLE_MENU) || has_role(router, key, KEY_ROLE_ENTER))
		scene_dismiss(router->scene, now_ms);
}

static void press_for_server(const struct key_router *router, struct span key, int64_t now_ms)
{
	struct scene *scene = router->scene;

	if (lcdproc_menu_is_open(router->lcdproc))
		return;
	if (has_role(router, key, KEY_ROLE_MENU)) {
		lcdproc_open_menu(router->lcdproc, now_ms);
	} else if (has_role(router, key, KEY_ROLE_PREVIOUS)) {
		scene_skip_turn(scene, DIRECTION_BACK, now_ms);
	} else if (has_role(router, key, KEY_ROLE_NEXT)) {
		scene_skip_turn(scene, DIRECTION_FORWARD, now_ms);
	} else if (has_role(router, key, KEY_ROLE_HOLD)) {
		scene->is_held = !scene->is_held;
		scene_touch(scene);
	}
}

void key_router_press(struct key_router *router, struct span key, int64_t now_ms)
{
	router->press_count++;
	scene_settle(router->scene, now_ms);
	if (!key.length || wake_light(router->scene, now_ms))
		return;
	if (scene_shows_an_alert(router->scene, now_ms)) {
		press_on_alert(router, key, now_ms);
		return;
	}

	const bool is_taken = tell_listeners(router, key, KEY_SHARED);

	if (!is_taken && lcdproc_press_in_menu(router->lcdproc, key, now_ms))
		return;
	if (!lcdproc_give_key(router->lcdproc, key, KEY_SHARED) && !is_taken)
		press_for_server(router, key, now_ms);
}
