#include "daemon/scene/poster.h"

#include <sys/param.h>

#include "daemon/support/clock.h"

struct poster {
	struct screen screen;
	struct scene *scene;
	enum poster_layout layout;
	int64_t start_ms, end_ms;
	int length;
	struct ink inks[];
};

static struct poster *poster_of(const struct screen *screen)
{
	return container_of(screen, struct poster, screen);
}

/* As inks_take_row(), but a row that is too wide ends at its last blank, or else at the edge. */
static struct inks take_wrapped_row(struct inks *text, int width)
{
	struct inks head = { text->items, MIN(text->count, width + 1) };
	struct inks row = inks_take_row(&head);

	if (row.count <= width)
		return inks_take_row(text);
	row.count = width;
	while (row.count > 0 && !ink_is(&row.items[row.count], ' '))
		row.count--;
	if (!row.count)
		row.count = width;

	int used = row.count;

	while (used < text->count && ink_is(&text->items[used], ' '))
		used++;
	*text = (struct inks){ text->items + used, used < text->count ? text->count - used : -1 };
	return row;
}

static struct inks take_row(const struct poster *poster, struct inks *text, int width)
{
	return poster->layout == POSTER_PROSE ? take_wrapped_row(text, width) : inks_take_row(text);
}

/* Pages turn quickly enough for all to be seen in the poster's time. */
static int first_row_shown(const struct poster *poster, const struct canvas *canvas)
{
	const int height = canvas->area.height;
	int rows = 0;

	for (struct inks text = { poster->inks, poster->length }; text.count >= 0; rows++)
		take_row(poster, &text, canvas->area.width);
	if (rows <= height || poster->layout == POSTER_ROWS)
		return 0;

	const int pages = (rows + height - 1) / height;
	const int64_t page_ms =
		MIN((poster->end_ms - poster->start_ms) / pages, POSTER_PAGE_MS_MAX - 1) + 1;

	return (int)(canvas_step(canvas, poster->start_ms, page_ms) % pages) * height;
}

static void poster_draw(const struct screen *screen, const struct canvas *canvas)
{
	const struct poster *poster = poster_of(screen);
	struct inks text = { poster->inks, poster->length };

	for (int row = -first_row_shown(poster, canvas); text.count >= 0; row++) {
		const struct inks line = take_row(poster, &text, canvas->area.width);

		for (int column = 0; column < line.count && canvas_shows(canvas, column, row);
		     column++)
			ink_draw(&line.items[column], canvas, column, row);
	}
}

static int64_t poster_expire(struct screen *screen, int64_t now_ms)
{
	struct poster *poster = poster_of(screen);

	if (poster->end_ms > now_ms)
		return poster->end_ms;
	scene_remove(poster->scene, screen);
	poster_free(screen);
	return NEVER;
}

static const struct screen_kind poster_kind = {
	.name = "poster",
	.draw = poster_draw,
	.expire = poster_expire,
};

struct screen *poster_new(struct scene *scene, struct inks text, enum poster_layout layout,
			  struct account *account, struct reason *why)
{
	struct poster *poster = account_allocate(
		account, sizeof *poster + (size_t)text.count * sizeof *text.items, why);

	if (!poster)
		return NULL;
	poster->screen.kind = &poster_kind;
	poster->scene = scene;
	poster->layout = layout;
	poster->end_ms = NEVER;
	poster->length = text.count;
	for (int i = 0; i < text.count; i++) {
		poster->inks[i] = text.items[i];
		glyph_hold(text.items[i].glyph);
	}
	return &poster->screen;
}

void poster_free(struct screen *screen)
{
	if (!screen)
		return;

	struct poster *poster = poster_of(screen);

	for (int i = 0; i < poster->length; i++)
		glyph_release(poster->inks[i].glyph);
	account_free(poster);
}

void poster_dismiss(struct scene *scene, int64_t end_ms)
{
	list_for_each(struct screen, screen, &scene->overlays, link)
		poster_expire(screen, end_ms);
}

bool poster_show(struct scene *scene, struct inks text, enum poster_layout layout, int64_t now_ms,
		 int64_t end_ms, struct account *account, struct reason *why)
{
	int outlasting = 0;

	list_for_each(struct screen, other, &scene->overlays, link)
		outlasting += poster_of(other)->end_ms > end_ms;
	if (outlasting == OVERLAYS_MAX)
		return refuse(why, "at the limit of %d alerts; wait for one to end", OVERLAYS_MAX);

	struct screen *screen = poster_new(scene, text, layout, account, why);

	if (!screen)
		return false;
	poster_of(screen)->start_ms = now_ms;
	poster_of(screen)->end_ms = end_ms;
	poster_dismiss(scene, end_ms); /* They would never be seen again. */
	scene_add_overlay(scene, screen);
	return true;
}
