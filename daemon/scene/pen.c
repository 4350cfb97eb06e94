#include "daemon/scene/pen.h"

void pen_lift(struct pen *pen)
{
	if (pen->layer)
		layer_release(pen->layer);
	pen->layer = NULL;
}

void pen_place(struct pen *pen, struct layer *layer)
{
	layer->pens++; /* First, as the pen may be all that keeps this same layer. */
	pen_lift(pen);
	*pen = (struct pen){ .layer = layer };
}

bool pen_select_screen(struct pen *pen, struct span name, struct account *account,
		       struct reason *why)
{
	const struct sheet *sheet = board_open_sheet(pen->layer->sheet->board, name, account, why);

	if (!sheet)
		return false;
	pen_place(pen, sheet->main);
	return true;
}

bool pen_select_pane(struct pen *pen, struct span name, const struct rect *area, int64_t now_ms,
		     struct account *account, struct reason *why)
{
	struct layer *layer = sheet_open_layer(pen->layer->sheet, name, area, account, why);

	if (!layer)
		return false;
	pen_place(pen, layer);
	pen->ttl_ms = layer->ttl_ms;
	if (!layer->is_live) /* Merely selecting a pane does not keep it from running out. */
		pen_used(pen, now_ms);
	scene_touch(layer->sheet->board->scene);
	return true;
}

void pen_used(struct pen *pen, int64_t now_ms)
{
	struct layer *layer = pen->layer;

	if (!layer->is_live)
		layer_wake(layer, pen->ttl_ms);
	layer->used_ms = now_ms;
	scene_touch(layer->sheet->board->scene);
}

void pen_drew(struct pen *pen, int64_t now_ms)
{
	pen_used(pen, now_ms);
	sheet_offer(pen->layer->sheet);
}

void pen_set_ttl(struct pen *pen, int ttl_ms, int64_t now_ms)
{
	pen->ttl_ms = pen->layer->ttl_ms = ttl_ms;
	pen_used(pen, now_ms);
}

void pen_set_backlight(struct pen *pen, enum backlight backlight)
{
	pen->layer->sheet->backlight = backlight;
	sheet_offer(pen->layer->sheet);
}

void pen_drop_pane(struct pen *pen)
{
	const struct sheet *sheet = pen->layer->sheet;

	layer_drop(pen->layer);
	pen_place(pen, sheet->live_layers ? sheet->main : sheet->board->home);
}
