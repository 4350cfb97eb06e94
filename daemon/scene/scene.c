#include "daemon/scene/scene.h"

#include "daemon/support/clock.h"

const char *const priority_names[PRIORITY_COUNT + 1] = {
	"hidden", "background", "info", "foreground", "alert", "input", NULL,
};

void scene_init(struct scene *scene, const struct config *config)
{
	*scene = (struct scene){ .config = config, .last_turn = &scene->screens };
	list_init(&scene->screens);
	list_init(&scene->overlays);
}

void scene_touch(struct scene *scene)
{
	if (scene->is_dirty)
		return;
	scene->is_dirty = true;
	if (scene->on_dirty)
		scene->on_dirty(scene->context);
}

void scene_add(struct scene *scene, struct screen *screen)
{
	list_append(&scene->screens, &screen->link);
	scene_touch(scene);
}

void scene_add_overlay(struct scene *scene, struct screen *screen)
{
	list_append(&scene->overlays, &screen->link);
	scene->welcome = NULL;
	scene_touch(scene);
}

void scene_remove(struct scene *scene, struct screen *screen)
{
	if (scene->current == screen)
		scene->current = NULL;
	if (scene->fallback == screen)
		scene->fallback = NULL;
	if (scene->last_turn == &screen->link)
		scene->last_turn = screen->link.previous;
	list_remove(&screen->link);
	scene_touch(scene);
}

static bool is_blank_screen(const struct screen *screen)
{
	return screen->kind->is_blank && screen->kind->is_blank(screen);
}

/* The nearest screen of the highest priority, going round from the last turn. */
static struct screen *next_in_turn(const struct scene *scene, enum direction direction)
{
	enum priority highest = PRIORITY_HIDDEN;
	struct screen *next = NULL;
	struct list *link = scene->last_turn;

	do {
		link = direction == DIRECTION_FORWARD ? link->next : link->previous;
		if (link == &scene->screens)
			continue;

		struct screen *screen = container_of(link, struct screen, link);

		if (screen->priority > highest && !is_blank_screen(screen)) {
			highest = screen->priority;
			next = screen;
		}
	} while (link != scene->last_turn);
	return next;
}

static void give_turn(struct scene *scene, struct screen *screen, int64_t now_ms)
{
	struct screen *previous = scene->current;

	if (screen == previous)
		return;
	scene->current = screen;
	scene->turn_began_ms = now_ms;
	scene_touch(scene);
	if (previous && previous->kind->turn)
		previous->kind->turn(previous, false, now_ms);
	if (!screen)
		return;
	scene->last_turn = &screen->link;
	scene->welcome = NULL;
	if (screen->kind->turn)
		screen->kind->turn(screen, true, now_ms);
}

void scene_interrupt(struct scene *scene, struct screen *screen, int64_t now_ms)
{
	list_append(scene->current ? &scene->current->link : &scene->screens, &screen->link);
	give_turn(scene, screen, now_ms);
}

void scene_step(struct scene *scene, enum direction direction, int64_t now_ms)
{
	scene_settle(scene, now_ms);
	give_turn(scene, next_in_turn(scene, direction), now_ms);
}

static int64_t end_of_turn(const struct scene *scene, const struct screen *next)
{
	const struct screen *current = scene->current;

	if (next == current)
		return NEVER;
	if (!current || !next || current->priority < next->priority || is_blank_screen(current))
		return 0;
	if (scene->is_held || current->priority == PRIORITY_INPUT)
		return NEVER;
	return scene->turn_began_ms +
	       (current->duration_ms ? current->duration_ms : scene->config->display.duration_ms);
}

static int64_t expire_all(struct list *screens, int64_t now_ms)
{
	int64_t next_ms = NEVER;

	list_for_each(struct screen, screen, screens, link)
		if (screen->kind->expire)
			next_ms = clock_earlier(next_ms, screen->kind->expire(screen, now_ms));
	return next_ms;
}

int64_t scene_settle(struct scene *scene, int64_t now_ms)
{
	const int64_t overlays_ms = expire_all(&scene->overlays, now_ms);

	/* A new turn may start a screen's own clock, so look again after each. */
	for (;;) {
		const int64_t screens_ms = expire_all(&scene->screens, now_ms);
		struct screen *next = next_in_turn(scene, DIRECTION_FORWARD);
		const int64_t turn_ms = end_of_turn(scene, next);

		if (turn_ms > now_ms)
			return clock_earlier(clock_earlier(overlays_ms, screens_ms), turn_ms);
		give_turn(scene, next, now_ms);
	}
}

static const struct screen *on_top(const struct scene *scene)
{
	if (!list_is_empty(&scene->overlays))
		return container_of(scene->overlays.previous, struct screen, link);
	if (scene->current)
		return scene->current;
	if (scene->fallback && scene->fallback->priority != PRIORITY_HIDDEN)
		return scene->fallback;
	return scene->welcome;
}

int64_t scene_compose(struct scene *scene, int64_t now_ms, struct frame *frame)
{
	const struct geometry *geometry = &scene->config->module.geometry;
	const struct rect whole = { 0, 0, geometry->columns, geometry->rows };

	/* What settling changes is in this frame, and calls for no other. */
	scene->is_dirty = true;

	int64_t next_ms = scene_settle(scene, now_ms);
	const struct canvas canvas = {
		frame, whole, whole, geometry->cell_height, now_ms, &next_ms
	};
	const struct screen *screen = on_top(scene);

	for (int row = 0; row < whole.height; row++)
		for (int column = 0; column < whole.width; column++)
			frame->cells[row][column] = cell_of_character(' ');
	frame->cursor = (struct cursor){ .style = CURSOR_OFF };
	frame->backlight = BACKLIGHT_ON;
	if (screen)
		screen->kind->draw(screen, &canvas);
	scene->is_dirty = false;
	return next_ms;
}
