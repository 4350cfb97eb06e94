#include "daemon/lcdproc/page.h"

#include <sys/param.h>

#include "daemon/lcdproc/keyset.h"
#include "daemon/lcdproc/motion.h"
#include "daemon/lcdproc/widget.h"
#include "daemon/support/clock.h"

static struct scene *scene_of(const struct page *page)
{
	return page->client->lcdproc->scene;
}

static bool is_shown(const struct page *page)
{
	return scene_of(page)->current == &page->screen;
}

static void draw_heartbeat(const struct page *page, const struct canvas *canvas, int64_t start_ms)
{
	const enum heartbeat_policy policy = client_config(page->client)->lcdproc.heartbeat;

	if ((policy == HEARTBEAT_OPEN ? page->heartbeat : policy) != HEARTBEAT_ON)
		return;
	canvas_put(canvas, canvas->area.width - 1, 0,
		   cell_of_character(motion_blink("####.#.#", start_ms, canvas) ? U'♥' : U'♡'));
}

static bool is_lit(const struct page *page, const struct canvas *canvas, int64_t start_ms)
{
	const enum light light = page->light == LIGHT_OPEN ? page->client->light : page->light;

	if (light == LIGHT_BLINK)
		return motion_blink("##############..", start_ms, canvas);
	if (light == LIGHT_FLASH)
		return motion_blink("#######.", start_ms, canvas);
	return light != LIGHT_OFF;
}

/* A page that is taller than the display scrolls, so as to show all its rows in one turn. */
static void draw(const struct screen *screen, const struct canvas *canvas)
{
	const struct page *page = container_of(screen, const struct page, screen);
	const struct scene *scene = scene_of(page);
	const int turn_ms =
		screen->duration_ms ? screen->duration_ms : scene->config->display.duration_ms;
	const struct viewport whole = {
		.area = canvas->area,
		.width = page->width,
		.height = page->height,
		.direction = 'v',
		.speed = MAX(turn_ms / TICK_MS / page->height, 1),
	};

	widgets_draw(&page->children, &whole, canvas, scene->turn_began_ms);
	draw_heartbeat(page, canvas, scene->turn_began_ms);
	canvas_put_cursor(canvas, page->cursor);
	if (!is_lit(page, canvas, scene->turn_began_ms))
		canvas->frame->backlight = BACKLIGHT_OFF;
}

static void turn(struct screen *screen, bool begins, int64_t now_ms)
{
	struct page *page = page_of(screen);

	if (!begins && page->life_ms != NEVER)
		page->life_ms -= now_ms - page->counted_ms;
	page->counted_ms = now_ms;
	client_tell(page->client, "%s %s", begins ? "listen" : "ignore", page->id);
}

static int64_t expire(struct screen *screen, int64_t now_ms)
{
	struct page *page = page_of(screen);

	if (page->life_ms == NEVER || !is_shown(page))
		return NEVER;
	if (now_ms < page->counted_ms + page->life_ms)
		return page->counted_ms + page->life_ms;
	page_free(page);
	return NEVER;
}

static const struct screen_kind page_kind = {
	.name = "lcdproc",
	.draw = draw,
	.turn = turn,
	.expire = expire,
};

struct page *page_new(struct lcdproc_client *client, struct span id, struct reason *why)
{
	const struct geometry *geometry = &client_config(client)->module.geometry;

	if (client->pages.count == PAGES_MAX) {
		reason_set(why, "at the limit of %d screens for a client; delete one", PAGES_MAX);
		return NULL;
	}

	struct page *page = allocate_with_id(client->account, offsetof(struct page, id), &id, why);

	if (!page)
		return NULL;
	page->screen = (struct screen){ .kind = &page_kind, .name = id, .priority = PRIORITY_INFO };
	page->client = client;
	page->width = geometry->columns;
	page->height = geometry->rows;
	page->life_ms = NEVER;
	table_init(&page->widgets);
	list_init(&page->children);
	table_init(&page->keys);
	table_add(&client->pages, &page->entry, id);
	scene_add(scene_of(page), &page->screen);
	return page;
}

void page_free(struct page *page)
{
	if (is_shown(page))
		client_tell(page->client, "ignore %s", page->id);
	scene_remove(scene_of(page), &page->screen);
	list_for_each(struct widget, widget, &page->children, link)
		widget_free(widget, page);
	keyset_clear(&page->keys);
	table_remove(&page->client->pages, &page->entry);
	account_free(page);
}

struct page *page_of(struct screen *screen)
{
	return screen && screen->kind == &page_kind ? container_of(screen, struct page, screen)
						    : NULL;
}

void page_touch(const struct page *page)
{
	if (is_shown(page))
		scene_touch(scene_of(page));
}
