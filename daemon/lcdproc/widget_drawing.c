/* Every loop here is over cells that show, so no number that a client sends makes one long. */
#include <sys/param.h>

#include "daemon/drawing/bar.h"
#include "daemon/glyphs/shapes.h"
#include "daemon/lcdproc/ticks.h"
#include "daemon/lcdproc/widget.h"

enum { SCROLLER_REST = 1 };

static void draw_pbar(const struct widget *widget, const struct canvas *canvas)
{
	const struct canvas window = canvas_window(canvas, widget->view.area);
	const int start = widget->text.count;
	const int length = MAX(window.area.width - start - widget->end_text.count, 0);

	text_draw(label_text(&widget->text), &window, 0, 0);
	hbar_draw(&window, start, 0,
		  (length * CELL_WIDTH * widget->value + PROMILLE_FULL / 2) / PROMILLE_FULL);
	text_draw(label_text(&widget->end_text), &window, start + length, 0);
}

/* As high as the display allows: four rows, two, or a plain character. */
static void draw_num(const struct widget *widget, const struct canvas *canvas)
{
	static const char characters[] = "0123456789:";
	const int column = widget->view.area.column;
	const int height = canvas->area.height >= BIG_HEIGHT_MAX ? BIG_HEIGHT_MAX : 2;

	if (column < 0 || widget->value < 0 || widget->value >= (int)sizeof characters - 1)
		return;

	const symbol_t character = (symbol_t)characters[widget->value];
	struct big_character big;

	if (canvas->area.height < height) {
		symbol_draw(character, canvas, column, 0);
		return;
	}
	/* Clocks put their digits three columns apart. */
	shape_big(character, height, canvas->cell_height, &big);
	for (int y = 0; y < height; y++)
		for (int x = 0; x < big.width; x++)
			canvas_put(canvas, column + x, y, shape_big_without_gap(big.cells[y][x]));
}

/* The text is cut into rows, which move up and down. */
static void draw_wrapped(const struct label *text, struct motion motion, const struct canvas *box)
{
	const int width = box->area.width;
	const int row_count = howmany(text->count, width);
	const struct rect shown = canvas_visible(box, (struct rect){ 0, 0, width, row_count });

	motion.travel = row_count - box->area.height;

	const int first = motion_bounce(&motion, SCROLLER_REST, box);

	for (int y = shown.row; y < shown.row + shown.height; y++)
		text_draw(label_text(text), box, -(first + y) * width, y);
}

static void draw_scroller(const struct widget *widget, const struct canvas *canvas,
			  int64_t start_ms)
{
	const struct label *text = &widget->text;
	struct rect area = widget->view.area;
	const struct motion motion =
		ticks_motion(widget->view.speed, text->count - area.width, start_ms);

	if (area.width < 1)
		return;
	if (widget->view.direction != 'v' || motion.travel <= 0)
		area.height = 1;

	const struct canvas window = canvas_window(canvas, area);

	if (motion.travel <= 0)
		text_draw(label_text(text), &window, 0, 0);
	else if (widget->view.direction == 'm')
		marquee_draw((struct marquee){ .gap = area.width / 2, .motion = motion },
			     label_text(text), &window);
	else if (widget->view.direction == 'v')
		draw_wrapped(text, motion, &window);
	else
		text_draw(label_text(text), &window,
			  -motion_bounce(&motion, SCROLLER_REST, &window), 0);
}

/* A vbar is scaled, because clients are told that a cell is 8 pixels high, whatever the font. */
static void draw_widget(const struct widget *widget, const struct canvas *canvas)
{
	const int64_t start_ms = canvas->epoch_ms;
	const int column = widget->view.area.column, row = widget->view.area.row;
	const bool is_placed = column >= 0 && row >= 0;

	if (widget->type == WIDGET_TITLE)
		label_draw_title(&widget->text, canvas, 0, start_ms);
	else if (widget->type == WIDGET_SCROLLER)
		draw_scroller(widget, canvas, start_ms);
	else if (widget->type == WIDGET_NUM)
		draw_num(widget, canvas);
	else if (!is_placed)
		return;
	else if (widget->type == WIDGET_STRING)
		text_draw(label_text(&widget->text), canvas, column, row);
	else if (widget->type == WIDGET_HBAR)
		hbar_draw(canvas, column, row, widget->value);
	else if (widget->type == WIDGET_VBAR)
		vbar_draw(canvas, column, row,
			  widget->value * canvas->cell_height / CELL_HEIGHT_5X8);
	else if (widget->type == WIDGET_PBAR)
		draw_pbar(widget, canvas);
	else
		icon_draw(&widget->icon, *canvas, column, row);
}

/* A canvas for all that is in the viewport, moved by as much as that has scrolled. */
static struct canvas scrolled(const struct viewport *view, const struct canvas *canvas,
			      int64_t start_ms)
{
	const struct canvas window = canvas_window(canvas, view->area);
	struct rect inside = { 0, 0, view->area.width, view->area.height };
	struct motion motion = ticks_motion(view->speed, 0, start_ms);

	if (view->direction == 'h') {
		motion.travel = MAX(view->width - inside.width, 0);
		inside.column = -motion_cycle(&motion, 0, &window);
		inside.width += motion.travel;
	} else {
		motion.travel = MAX(view->height - inside.height, 0);
		inside.row = -motion_cycle(&motion, 0, &window);
		inside.height += motion.travel;
	}
	return canvas_window(&window, inside);
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than FRAME_DEPTH_MAX */
void widgets_draw(const struct list *widgets, const struct viewport *view,
		  const struct canvas *canvas, int64_t start_ms)
{
	if (list_is_empty(widgets) || view->width < 1 || view->height < 1)
		return;

	const struct canvas inside = scrolled(view, canvas, start_ms);

	list_for_each(const struct widget, widget, widgets, link) {
		if (widget->type == WIDGET_FRAME)
			widgets_draw(&widget->children, &widget->view, &inside, canvas->epoch_ms);
		else if (widget->is_set)
			draw_widget(widget, &inside);
	}
}
