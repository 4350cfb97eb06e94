#include "daemon/scene/board.h"

#include <string.h>

#include "daemon/support/clock.h"

static const struct span main_name = { "main", 4 };

static struct sheet *sheet_of(const struct screen *screen)
{
	return container_of(screen, struct sheet, screen);
}

static struct sheet *find_sheet(const struct board *board, struct span name)
{
	return board ? table_find(&board->sheets, name, struct sheet, entry) : NULL;
}

static struct layer *find_layer(const struct sheet *sheet, struct span name)
{
	return sheet ? table_find(&sheet->layers, name, struct layer, entry) : NULL;
}

static const struct sheet *original_of(const struct sheet *sheet)
{
	return find_sheet(sheet->board->original, span_of(sheet->name));
}

static const struct layer *find_original(const struct sheet *sheet, struct span name)
{
	return find_layer(original_of(sheet), name);
}

static struct rect whole_area(const struct sheet *sheet)
{
	const struct geometry *geometry = &sheet->board->scene->config->module.geometry;

	return (struct rect){ 0, 0, geometry->columns, geometry->rows };
}

static void layer_free(struct layer *layer)
{
	struct sheet *sheet = layer->sheet;

	sheet->board->pane_count -= layer->is_counted;
	table_remove(&sheet->layers, &layer->entry);
	pane_finish(&layer->pane);
	account_free(layer);
}

static bool set_up_pane(struct pane *pane, const struct layer *original, const struct rect *area,
			struct account *account, struct reason *why)
{
	if (!pane_set_area(pane, *area, account, why))
		return false;
	if (!original || !original->pane.palette)
		return true;
	return pane_palette(pane, account, why) &&
	       palette_copy(pane->palette, original->pane.palette, account, why);
}

static struct layer *layer_new(struct sheet *sheet, struct span name, const struct rect *area,
			       struct account *account, struct reason *why)
{
	const struct rect whole = whole_area(sheet);
	const struct layer *original = find_original(sheet, name);
	struct layer *layer = account_allocate(account, sizeof *layer, why);

	if (!layer)
		return NULL;
	if (!area)
		area = original ? &original->pane.area : &whole;
	/* Pane main starts whole, so that it can always go back to that. */
	if ((!sheet->main && !pane_set_area(&layer->pane, whole, account, why)) ||
	    !set_up_pane(&layer->pane, original, area, account, why)) {
		pane_finish(&layer->pane);
		account_free(layer);
		return NULL;
	}
	layer->sheet = sheet;
	span_copy(name, layer->name, sizeof layer->name);
	table_add(&sheet->layers, &layer->entry, span_of(layer->name));
	layer->is_live = original && original->is_live;
	layer->is_counted = sheet->main && !original;
	sheet->board->pane_count += layer->is_counted;
	return layer;
}

static void sheet_set_live(struct sheet *sheet, bool is_live)
{
	if (is_live && !sheet->is_live)
		scene_add(sheet->board->scene, &sheet->screen);
	if (!is_live && sheet->is_live)
		scene_remove(sheet->board->scene, &sheet->screen);
	sheet->is_live = is_live;
}

static void sheet_free(struct sheet *sheet)
{
	sheet_set_live(sheet, false);
	table_for_each(struct layer, layer, &sheet->layers, entry)
		layer_free(layer);
	sheet->board->screen_count -= sheet->is_counted;
	table_remove(&sheet->board->sheets, &sheet->entry);
	account_free(sheet);
}

/* A draft keeps what stands for an original, which would otherwise come back after `drop`. */
static void layer_collect(struct layer *layer)
{
	if (layer->is_live || layer->pens || find_original(layer->sheet, span_of(layer->name)))
		return;
	if (layer == layer->sheet->main)
		pane_reset(&layer->pane, whole_area(layer->sheet));
	else
		layer_free(layer);
}

static void sheet_collect(struct sheet *sheet)
{
	if (!sheet->is_live && sheet->layers.count == 1 && !sheet->main->pens &&
	    sheet->main != sheet->board->home && !original_of(sheet))
		sheet_free(sheet);
}

static void layer_retire(struct layer *layer)
{
	struct sheet *sheet = layer->sheet;

	sheet->live_layers -= layer->is_live;
	layer->is_live = false;
	layer->ttl_ms = 0;
	layer->pane.cursor = (struct cursor){ .style = CURSOR_OFF };
	pane_clear(&layer->pane);
	if (!sheet->live_layers)
		sheet_set_live(sheet, false);
	scene_touch(sheet->board->scene);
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
static void sheet_draw(const struct screen *screen, const struct canvas *canvas)
{
	const struct sheet *sheet = sheet_of(screen);
	const struct list *layers = &sheet->layers.entries;
	uint8_t covered[ROWS_MAX][COLUMNS_MAX] = { 0 };
	const struct pane *showing[ROWS_MAX * COLUMNS_MAX]; /* Each has a cell to itself. */
	int count = 0;

	for (const struct list *link = layers->previous; link != layers; link = link->previous) {
		const struct layer *layer = container_of(link, struct layer, entry.link);

		if (layer->is_live && cover(covered, layer->pane.area))
			showing[count++] = &layer->pane;
	}
	while (count)
		pane_draw(showing[--count], canvas);
	canvas->frame->backlight = sheet->backlight;
}

static bool sheet_is_blank(const struct screen *screen)
{
	table_for_each(struct layer, layer, &sheet_of(screen)->layers, entry)
		if (layer->is_live && !pane_is_blank(&layer->pane))
			return false;
	return true;
}

static int64_t sheet_expire(struct screen *screen, int64_t now_ms)
{
	struct sheet *sheet = sheet_of(screen);
	int64_t next_ms = NEVER;

	table_for_each(struct layer, layer, &sheet->layers, entry) {
		const int64_t end_ms = layer->ttl_ms ? layer->used_ms + layer->ttl_ms : NEVER;

		if (end_ms > now_ms) {
			next_ms = clock_earlier(next_ms, end_ms);
			continue;
		}
		layer_retire(layer);
		layer_collect(layer);
	}
	sheet_collect(sheet);
	return next_ms;
}

static const struct screen_kind sheet_kind = {
	.name = "direct",
	.draw = sheet_draw,
	.is_blank = sheet_is_blank,
	.expire = sheet_expire,
};

static void sheet_reset(struct sheet *sheet)
{
	sheet->screen.priority = PRIORITY_INFO;
	sheet->screen.duration_ms = 0;
	sheet->backlight = BACKLIGHT_ON;
}

static struct sheet *sheet_new(struct board *board, struct span name, struct account *account,
			       struct reason *why)
{
	struct sheet *sheet = account_allocate(account, sizeof *sheet, why);

	if (!sheet)
		return NULL;
	span_copy(name, sheet->name, sizeof sheet->name);
	sheet->board = board;
	sheet->screen = (struct screen){ .kind = &sheet_kind, .name = span_of(sheet->name) };
	sheet_reset(sheet);
	table_init(&sheet->layers);
	sheet->main = layer_new(sheet, main_name, NULL, account, why);
	if (!sheet->main) {
		account_free(sheet);
		return NULL;
	}
	table_add(&board->sheets, &sheet->entry, sheet->screen.name);

	const struct sheet *original = original_of(sheet);

	sheet->live_layers = original ? original->live_layers : 0;
	sheet->is_counted = !original;
	board->screen_count += sheet->is_counted;
	return sheet;
}

bool board_init(struct board *board, struct scene *scene, const struct board *original,
		struct account *account, struct reason *why)
{
	*board = (struct board){ .scene = scene, .original = original };
	table_init(&board->sheets);
	if (original) {
		board->screen_count = original->screen_count;
		board->pane_count = original->pane_count;
	}

	const struct sheet *sheet = sheet_new(board, main_name, account, why);

	board->home = sheet ? sheet->main : NULL;
	return sheet != NULL;
}

void board_finish(struct board *board)
{
	table_for_each(struct sheet, sheet, &board->sheets, entry)
		sheet_free(sheet);
}

void board_reload_glyphs(struct board *board)
{
	table_for_each(struct sheet, sheet, &board->sheets, entry)
		table_for_each(struct layer, layer, &sheet->layers, entry)
			if (layer->pane.palette)
				palette_reload(layer->pane.palette, board->scene->config);
	scene_touch(board->scene);
}

struct sheet *board_open_sheet(struct board *board, struct span name, struct account *account,
			       struct reason *why)
{
	struct sheet *sheet = find_sheet(board, name);

	if (!sheet && !find_sheet(board->original, name) &&
	    board->screen_count >= BOARD_SCREENS_MAX) {
		reason_set(why, "at the limit of %d screens; drop one", BOARD_SCREENS_MAX);
		return NULL;
	}
	if (!sheet)
		sheet = sheet_new(board, name, account, why);
	if (!sheet)
		return NULL;
	if (!sheet->is_live)
		sheet_reset(sheet);
	sheet_set_live(sheet, true);
	return sheet;
}

struct layer *sheet_open_layer(struct sheet *sheet, struct span name, const struct rect *area,
			       struct account *account, struct reason *why)
{
	const struct board *board = sheet->board;
	const struct rect whole = whole_area(sheet);
	struct layer *layer = find_layer(sheet, name);

	if (!layer && !find_original(sheet, name) && board->pane_count >= BOARD_PANES_MAX) {
		reason_set(why, "at the limit of %d panes; drop one", BOARD_PANES_MAX);
		return NULL;
	}
	if (!layer)
		return layer_new(sheet, name, area, account, why);
	/* In a draft, a pane that is not live has been dropped, and this makes a new one. */
	if (!area && !layer->is_live && board->original && layer != sheet->main)
		area = &whole;
	return !area || pane_set_area(&layer->pane, *area, account, why) ? layer : NULL;
}

void sheet_offer(struct sheet *sheet)
{
	struct scene *scene = sheet->board->scene;

	sheet_set_live(sheet, true);
	if (sheet->screen.priority != PRIORITY_HIDDEN)
		scene->fallback = &sheet->screen;
	scene->welcome = NULL;
	scene_touch(scene);
}

void layer_wake(struct layer *layer, int ttl_ms)
{
	struct sheet *sheet = layer->sheet;

	if (layer != sheet->main) { /* As a new pane, it lies on top. */
		table_remove(&sheet->layers, &layer->entry);
		table_add(&sheet->layers, &layer->entry, span_of(layer->name));
	}
	layer->is_live = true;
	layer->ttl_ms = ttl_ms;
	sheet->live_layers++;
	sheet_set_live(sheet, true);
}

void layer_drop(struct layer *layer)
{
	struct sheet *sheet = layer->sheet;

	layer_retire(layer);
	pane_reset(&layer->pane, layer == sheet->main ? whole_area(sheet) : layer->pane.area);
	if (!sheet->live_layers)
		sheet_reset(sheet);
}

void layer_release(struct layer *layer)
{
	struct sheet *sheet = layer->sheet;

	layer->pens--;
	layer_collect(layer);
	sheet_collect(sheet);
}
