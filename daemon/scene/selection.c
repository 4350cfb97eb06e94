#include "daemon/scene/selection.h"

void selection_lift(struct selection *selection)
{
	if (selection->pane)
		pane_release(selection->pane);
	selection->pane = NULL;
}

void selection_place(struct selection *selection, struct pane *pane)
{
	pane->selections++; /* First, as the selection may be all that keeps this same pane. */
	selection_lift(selection);
	*selection = (struct selection){ .pane = pane };
}

bool selection_select_screen(struct selection *selection, struct span name, struct account *account,
			     struct reason *why)
{
	const struct direct_screen *sheet =
		store_open_sheet(selection->pane->sheet->store, name, account, why);

	if (!sheet)
		return false;
	selection_place(selection, sheet->main);
	return true;
}

bool selection_select_pane(struct selection *selection, struct span name, const struct rect *area,
			   int64_t now_ms, struct account *account, struct reason *why)
{
	struct pane *pane =
		direct_screen_open_pane(selection->pane->sheet, name, area, account, why);

	if (!pane)
		return false;
	selection_place(selection, pane);
	selection->ttl_ms = pane->ttl_ms;
	if (!pane->is_live) /* Merely selecting a pane does not keep it from running out. */
		selection_used(selection, now_ms);
	scene_touch(pane->sheet->store->scene);
	return true;
}

void selection_used(struct selection *selection, int64_t now_ms)
{
	struct pane *pane = selection->pane;

	if (!pane->is_live)
		pane_wake(pane, selection->ttl_ms);
	pane->used_ms = now_ms;
	scene_touch(pane->sheet->store->scene);
}

void selection_drew(struct selection *selection, int64_t now_ms)
{
	selection_used(selection, now_ms);
	direct_screen_offer(selection->pane->sheet);
}

void selection_set_ttl(struct selection *selection, int ttl_ms, int64_t now_ms)
{
	selection->ttl_ms = selection->pane->ttl_ms = ttl_ms;
	selection_used(selection, now_ms);
}

void selection_set_backlight(struct selection *selection, enum backlight backlight)
{
	selection->pane->sheet->backlight = backlight;
	direct_screen_offer(selection->pane->sheet);
}

void selection_drop_pane(struct selection *selection)
{
	const struct direct_screen *sheet = selection->pane->sheet;

	pane_drop(selection->pane);
	selection_place(selection, sheet->live_panes ? sheet->main : sheet->store->home);
}
