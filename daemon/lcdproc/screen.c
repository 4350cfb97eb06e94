#include "daemon/lcdproc/screen.h"

#include <sys/param.h>

#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/ticks.h"
#include "daemon/lcdproc/widget.h"
#include "daemon/support/clock.h"

static struct scene *scene_of(const struct lcdproc_screen *screen)
{
	return screen->client->lcdproc->scene;
}

static bool is_shown(const struct lcdproc_screen *screen)
{
	return scene_of(screen)->current == &screen->base;
}

static bool has_heartbeat(const struct lcdproc_screen *screen)
{
	const struct config *config = client_config(screen->client);

	if (config->lcdproc.heartbeat != HEARTBEAT_OPEN)
		return config->lcdproc.heartbeat == HEARTBEAT_ON;
	if (screen->heartbeat != HEARTBEAT_OPEN)
		return screen->heartbeat == HEARTBEAT_ON;
	return config->lcdproc.default_heartbeat;
}

static void draw_heartbeat(const struct canvas *canvas, int64_t start_ms)
{
	canvas_put(canvas, canvas->area.width - 1, 0,
		   cell_of_character(ticks_blink("####.#.#", start_ms, canvas) ? U'♥' : U'♡'));
}

static bool is_lit(const struct lcdproc_screen *screen, const struct canvas *canvas,
		   int64_t start_ms)
{
	const enum backlight_policy policy = client_config(screen->client)->lcdproc.backlight;
	const enum lcdproc_backlight backlight = screen->backlight == LCDPROC_BACKLIGHT_OPEN
							 ? screen->client->backlight
							 : screen->backlight;

	if (policy != BACKLIGHT_POLICY_OPEN)
		return policy == BACKLIGHT_POLICY_ON;
	if (backlight == LCDPROC_BACKLIGHT_BLINK)
		return ticks_blink("##############..", start_ms, canvas);
	if (backlight == LCDPROC_BACKLIGHT_FLASH)
		return ticks_blink("#######.", start_ms, canvas);
	return backlight != LCDPROC_BACKLIGHT_OFF;
}

/* A screen that is taller than the display scrolls, so as to show all its rows in one turn. */
static void draw(const struct screen *base, const struct canvas *canvas)
{
	const struct lcdproc_screen *screen = container_of(base, const struct lcdproc_screen, base);
	const struct scene *scene = scene_of(screen);
	const int turn_ms =
		base->duration_ms ? base->duration_ms : scene->config->display.duration_ms;
	const struct viewport whole = {
		.area = canvas->area,
		.width = screen->width,
		.height = screen->height,
		.direction = 'v',
		.speed = MAX(turn_ms / TICK_MS / screen->height, 1),
	};

	widgets_draw(&screen->children, &whole, canvas, scene->turn_began_ms);
	if (has_heartbeat(screen))
		draw_heartbeat(canvas, scene->turn_began_ms);
	canvas_put_cursor(canvas, screen->cursor);
	if (!is_lit(screen, canvas, scene->turn_began_ms))
		canvas->frame->backlight = BACKLIGHT_OFF;
}

static void turn(struct screen *base, bool begins, int64_t now_ms)
{
	struct lcdproc_screen *screen = lcdproc_screen_of(base);

	if (!begins && screen->life_ms != NEVER)
		screen->life_ms -= now_ms - screen->counted_ms;
	screen->counted_ms = now_ms;
	client_send_event(screen->client, EVENT_APART, "%s %s", begins ? "listen" : "ignore",
			  screen->id);
}

static int64_t expire(struct screen *base, int64_t now_ms)
{
	struct lcdproc_screen *screen = lcdproc_screen_of(base);

	if (screen->life_ms == NEVER || !is_shown(screen))
		return NEVER;
	if (now_ms < screen->counted_ms + screen->life_ms)
		return screen->counted_ms + screen->life_ms;
	lcdproc_screen_free(screen);
	return NEVER;
}

static const struct screen_kind screen_kind = {
	.name = "lcdproc",
	.draw = draw,
	.turn = turn,
	.expire = expire,
};

struct lcdproc_screen *lcdproc_screen_new(struct lcdproc_client *client, struct span id,
					  struct reason *why)
{
	const struct geometry *geometry = &client_config(client)->module.geometry;

	if (client->screens.count == CLIENT_SCREENS_MAX) {
		reason_set(why, "at the limit of %d screens for a client; delete one",
			   CLIENT_SCREENS_MAX);
		return NULL;
	}

	struct lcdproc_screen *screen =
		allocate_with_id(client->account, offsetof(struct lcdproc_screen, id), &id, why);

	if (!screen)
		return NULL;
	screen->base =
		(struct screen){ .kind = &screen_kind, .name = id, .priority = PRIORITY_INFO };
	screen->client = client;
	screen->width = geometry->columns;
	screen->height = geometry->rows;
	screen->life_ms = NEVER;
	table_init(&screen->widgets);
	list_init(&screen->children);
	table_init(&screen->keys);
	table_add(&client->screens, &screen->entry, id);
	scene_add(scene_of(screen), &screen->base);
	return screen;
}

void lcdproc_screen_free(struct lcdproc_screen *screen)
{
	if (is_shown(screen))
		client_send_event(screen->client, EVENT_APART, "ignore %s", screen->id);
	scene_remove(scene_of(screen), &screen->base);
	list_for_each(struct widget, widget, &screen->children, link)
		widget_free(widget, screen);
	keyset_clear(&screen->keys);
	table_remove(&screen->client->screens, &screen->entry);
	account_free(screen);
}

struct lcdproc_screen *lcdproc_screen_of(struct screen *base)
{
	return base && base->kind == &screen_kind ? container_of(base, struct lcdproc_screen, base)
						  : NULL;
}

void lcdproc_screen_touch(const struct lcdproc_screen *screen)
{
	if (is_shown(screen))
		scene_touch(scene_of(screen));
}
