#include "daemon/scene/store.h"

#include <string.h>

#include "daemon/support/clock.h"

static const struct span main_name = { "main", 4 };

static struct direct_screen *direct_screen_of(const struct screen *screen)
{
	return container_of(screen, struct direct_screen, screen);
}

static struct direct_screen *find_sheet(const struct store *store, struct span name)
{
	return store ? table_find(&store->sheets, name, struct direct_screen, entry) : NULL;
}

static struct pane *find_pane(const struct direct_screen *sheet, struct span name)
{
	return sheet ? table_find(&sheet->panes, name, struct pane, entry) : NULL;
}

static const struct direct_screen *original_of(const struct direct_screen *sheet)
{
	return find_sheet(sheet->store->original, span_of(sheet->name));
}

static const struct pane *find_original(const struct direct_screen *sheet, struct span name)
{
	return find_pane(original_of(sheet), name);
}

static struct rect whole_area(const struct direct_screen *sheet)
{
	const struct geometry *geometry = &sheet->store->scene->config->module.geometry;

	return (struct rect){ 0, 0, geometry->columns, geometry->rows };
}

static void pane_free(struct pane *pane)
{
	struct direct_screen *sheet = pane->sheet;

	sheet->store->pane_count -= pane->is_counted;
	table_remove(&sheet->panes, &pane->entry);
	grid_finish(&pane->grid);
	account_free(pane);
}

static bool set_up_pane(struct grid *grid, const struct pane *original, const struct rect *area,
			struct account *account, struct reason *why)
{
	if (!grid_set_area(grid, *area, account, why))
		return false;
	if (!original || !original->grid.palette)
		return true;
	return grid_palette(grid, account, why) &&
	       palette_copy(grid->palette, original->grid.palette, account, why);
}

static struct pane *pane_new(struct direct_screen *sheet, struct span name, const struct rect *area,
			     struct account *account, struct reason *why)
{
	const struct rect whole = whole_area(sheet);
	const struct pane *original = find_original(sheet, name);
	struct pane *pane = account_allocate(account, sizeof *pane, why);

	if (!pane)
		return NULL;
	if (!area)
		area = original ? &original->grid.area : &whole;
	/* Pane main starts whole, so that it can always go back to that. */
	if ((!sheet->main && !grid_set_area(&pane->grid, whole, account, why)) ||
	    !set_up_pane(&pane->grid, original, area, account, why)) {
		grid_finish(&pane->grid);
		account_free(pane);
		return NULL;
	}
	pane->sheet = sheet;
	span_copy(name, pane->name, sizeof pane->name);
	table_add(&sheet->panes, &pane->entry, span_of(pane->name));
	pane->is_live = original && original->is_live;
	pane->is_counted = sheet->main && !original;
	sheet->store->pane_count += pane->is_counted;
	return pane;
}

static void direct_screen_set_live(struct direct_screen *sheet, bool is_live)
{
	if (is_live && !sheet->is_live)
		scene_add(sheet->store->scene, &sheet->screen);
	if (!is_live && sheet->is_live)
		scene_remove(sheet->store->scene, &sheet->screen);
	sheet->is_live = is_live;
}

static void direct_screen_free(struct direct_screen *sheet)
{
	direct_screen_set_live(sheet, false);
	table_for_each(struct pane, pane, &sheet->panes, entry)
		pane_free(pane);
	sheet->store->screen_count -= sheet->is_counted;
	table_remove(&sheet->store->sheets, &sheet->entry);
	account_free(sheet);
}

/* A draft keeps what stands for an original, which would otherwise come back after `drop`. */
static void pane_collect(struct pane *pane)
{
	if (pane->is_live || pane->selections || find_original(pane->sheet, span_of(pane->name)))
		return;
	if (pane == pane->sheet->main)
		grid_reset(&pane->grid, whole_area(pane->sheet));
	else
		pane_free(pane);
}

static void direct_screen_collect(struct direct_screen *sheet)
{
	if (!sheet->is_live && sheet->panes.count == 1 && !sheet->main->selections &&
	    sheet->main != sheet->store->home && !original_of(sheet))
		direct_screen_free(sheet);
}

static void pane_retire(struct pane *pane)
{
	struct direct_screen *sheet = pane->sheet;

	sheet->live_panes -= pane->is_live;
	pane->is_live = false;
	pane->ttl_ms = 0;
	pane->grid.cursor = (struct cursor){ .style = CURSOR_OFF };
	grid_clear(&pane->grid);
	if (!sheet->live_panes)
		direct_screen_set_live(sheet, false);
	scene_touch(sheet->store->scene);
}

/* Returns whether any of the area was still bare. */
static bool cover(uint8_t covered[ROWS_MAX][COLUMNS_MAX], struct rect area)
{
	bool was_bare = false;

	for (int row = area.row; row < area.row + area.height; row++) {
		was_bare |= memchr(&covered[row][area.column], false, (size_t)area.width) != NULL;
		memset(&covered[row][area.column], true, (size_t)area.width);
	}
	return was_bare;
}

/* A pane that is wholly hidden costs no drawing, and what moves in it wakes nobody. */
static void direct_screen_draw(const struct screen *screen, const struct canvas *canvas)
{
	const struct direct_screen *sheet = direct_screen_of(screen);
	const struct list *panes = &sheet->panes.entries;
	uint8_t covered[ROWS_MAX][COLUMNS_MAX] = { 0 };
	const struct grid *showing[ROWS_MAX * COLUMNS_MAX]; /* Each has a cell to itself. */
	int count = 0;

	for (const struct list *link = panes->previous; link != panes; link = link->previous) {
		const struct pane *pane = container_of(link, struct pane, entry.link);

		if (pane->is_live && cover(covered, pane->grid.area))
			showing[count++] = &pane->grid;
	}
	while (count)
		grid_draw(showing[--count], canvas);
	canvas->frame->backlight = sheet->backlight;
}

static bool direct_screen_is_blank(const struct screen *screen)
{
	table_for_each(struct pane, pane, &direct_screen_of(screen)->panes, entry)
		if (pane->is_live && !grid_is_blank(&pane->grid))
			return false;
	return true;
}

static int64_t direct_screen_expire(struct screen *screen, int64_t now_ms)
{
	struct direct_screen *sheet = direct_screen_of(screen);
	int64_t next_ms = NEVER;

	table_for_each(struct pane, pane, &sheet->panes, entry) {
		const int64_t end_ms = pane->ttl_ms ? pane->used_ms + pane->ttl_ms : NEVER;

		if (end_ms > now_ms) {
			next_ms = clock_earlier(next_ms, end_ms);
			continue;
		}
		pane_retire(pane);
		pane_collect(pane);
	}
	direct_screen_collect(sheet);
	return next_ms;
}

static const struct screen_kind direct_screen_kind = {
	.name = "direct",
	.draw = direct_screen_draw,
	.is_blank = direct_screen_is_blank,
	.expire = direct_screen_expire,
};

static void direct_screen_reset(struct direct_screen *sheet)
{
	sheet->screen.priority = PRIORITY_INFO;
	sheet->screen.duration_ms = 0;
	sheet->backlight = BACKLIGHT_ON;
}

static struct direct_screen *direct_screen_new(struct store *store, struct span name,
					       struct account *account, struct reason *why)
{
	struct direct_screen *sheet = account_allocate(account, sizeof *sheet, why);

	if (!sheet)
		return NULL;
	span_copy(name, sheet->name, sizeof sheet->name);
	sheet->store = store;
	sheet->screen =
		(struct screen){ .kind = &direct_screen_kind, .name = span_of(sheet->name) };
	direct_screen_reset(sheet);
	table_init(&sheet->panes);
	sheet->main = pane_new(sheet, main_name, NULL, account, why);
	if (!sheet->main) {
		account_free(sheet);
		return NULL;
	}
	table_add(&store->sheets, &sheet->entry, sheet->screen.name);

	const struct direct_screen *original = original_of(sheet);

	sheet->live_panes = original ? original->live_panes : 0;
	sheet->is_counted = !original;
	store->screen_count += sheet->is_counted;
	return sheet;
}

bool store_init(struct store *store, struct scene *scene, const struct store *original,
		struct account *account, struct reason *why)
{
	*store = (struct store){ .scene = scene, .original = original };
	table_init(&store->sheets);
	if (original) {
		store->screen_count = original->screen_count;
		store->pane_count = original->pane_count;
	}

	const struct direct_screen *sheet = direct_screen_new(store, main_name, account, why);

	store->home = sheet ? sheet->main : NULL;
	return sheet != NULL;
}

void store_finish(struct store *store)
{
	table_for_each(struct direct_screen, sheet, &store->sheets, entry)
		direct_screen_free(sheet);
}

void store_reload_glyphs(struct store *store)
{
	table_for_each(struct direct_screen, sheet, &store->sheets, entry)
		table_for_each(struct pane, pane, &sheet->panes, entry)
			if (pane->grid.palette)
				palette_reload(pane->grid.palette, store->scene->config);
	scene_touch(store->scene);
}

struct direct_screen *store_open_sheet(struct store *store, struct span name,
				       struct account *account, struct reason *why)
{
	struct direct_screen *sheet = find_sheet(store, name);

	if (!sheet && !find_sheet(store->original, name) &&
	    store->screen_count >= STORE_SCREENS_MAX) {
		reason_set(why, "at the limit of %d screens; drop one", STORE_SCREENS_MAX);
		return NULL;
	}
	if (!sheet)
		sheet = direct_screen_new(store, name, account, why);
	if (!sheet)
		return NULL;
	if (!sheet->is_live)
		direct_screen_reset(sheet);
	direct_screen_set_live(sheet, true);
	return sheet;
}

struct pane *direct_screen_open_pane(struct direct_screen *sheet, struct span name,
				     const struct rect *area, struct account *account,
				     struct reason *why)
{
	const struct store *store = sheet->store;
	const struct rect whole = whole_area(sheet);
	struct pane *pane = find_pane(sheet, name);

	if (!pane && !find_original(sheet, name) && store->pane_count >= STORE_PANES_MAX) {
		reason_set(why, "at the limit of %d panes; drop one", STORE_PANES_MAX);
		return NULL;
	}
	if (!pane)
		return pane_new(sheet, name, area, account, why);
	/* In a draft, a pane that is not live has been dropped, and this makes a new one. */
	if (!area && !pane->is_live && store->original && pane != sheet->main)
		area = &whole;
	return !area || grid_set_area(&pane->grid, *area, account, why) ? pane : NULL;
}

void direct_screen_offer(struct direct_screen *sheet)
{
	struct scene *scene = sheet->store->scene;

	direct_screen_set_live(sheet, true);
	if (sheet->screen.priority != PRIORITY_HIDDEN)
		scene->fallback = &sheet->screen;
	scene->welcome = NULL;
	scene_touch(scene);
}

void pane_wake(struct pane *pane, int ttl_ms)
{
	struct direct_screen *sheet = pane->sheet;

	if (pane != sheet->main) { /* As a new pane, it lies on top. */
		table_remove(&sheet->panes, &pane->entry);
		table_add(&sheet->panes, &pane->entry, span_of(pane->name));
	}
	pane->is_live = true;
	pane->ttl_ms = ttl_ms;
	sheet->live_panes++;
	direct_screen_set_live(sheet, true);
}

void pane_drop(struct pane *pane)
{
	struct direct_screen *sheet = pane->sheet;

	pane_retire(pane);
	grid_reset(&pane->grid, pane == sheet->main ? whole_area(sheet) : pane->grid.area);
	if (!sheet->live_panes)
		direct_screen_reset(sheet);
}

void pane_release(struct pane *pane)
{
	struct direct_screen *sheet = pane->sheet;

	pane->selections--;
	pane_collect(pane);
	direct_screen_collect(sheet);
}
