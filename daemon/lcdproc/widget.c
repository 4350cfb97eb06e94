#include "daemon/lcdproc/widget.h"

#include "daemon/lcdproc/screen.h"

static bool check_room(const struct lcdproc_screen *screen, int depth, enum widget_type type,
		       struct reason *why)
{
	if (screen->widgets.count == WIDGETS_MAX)
		return refuse(why, "at the limit of %d widgets on a screen; delete one",
			      WIDGETS_MAX);
	if (type == WIDGET_FRAME && depth == FRAME_DEPTH_MAX)
		return refuse(why, "at the limit of %d frames within each other", FRAME_DEPTH_MAX);
	return true;
}

struct widget *widget_new(struct lcdproc_screen *screen, struct span id, enum widget_type type,
			  struct widget *frame, struct reason *why)
{
	const int depth = frame ? frame->depth + 1 : 0;

	if (!check_room(screen, depth, type, why))
		return NULL;

	struct widget *widget =
		allocate_with_id(screen->client->account, offsetof(struct widget, id), &id, why);

	if (!widget)
		return NULL;
	widget->type = type;
	widget->depth = depth;
	if (type == WIDGET_FRAME)
		list_init(&widget->children);
	list_append(frame ? &frame->children : &screen->children, &widget->link);
	table_add(&screen->widgets, &widget->entry, id);
	return widget;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than FRAME_DEPTH_MAX */
void widget_free(struct widget *widget, struct lcdproc_screen *screen)
{
	if (widget->type == WIDGET_FRAME) {
		list_for_each(struct widget, child, &widget->children, link)
			widget_free(child, screen);
	} else if (widget->type == WIDGET_ICON) {
		palette_release(widget->icon.palette);
	} else {
		label_finish(&widget->end_text);
	}
	label_finish(&widget->text);
	list_remove(&widget->link);
	table_remove(&screen->widgets, &widget->entry);
	account_free(widget);
}
