/* Every loop here is over cells that show, so no number that a client sends makes one long. */
#include <sys/param.h>

#include "daemon/glyphs/shapes.h"
#include "daemon/lcdproc/motion.h"
#include "daemon/lcdproc/widget.h"

enum { SCROLLER_REST = 1 };

void bar_draw(const struct canvas *canvas, int column, int row, int pixels)
{
	const struct rect shown = canvas_visible(
		canvas, (struct rect){ column, row, howmany(pixels, CELL_WIDTH), 1 });

	for (int x = shown.column; x < shown.column + shown.width; x++)
		canvas_put(canvas, x, row,
			   shape_hbar(pixels - (x - column) * CELL_WIDTH, canvas->cell_height));
}

/* Clients are told that a cell is 8 pixels high, whatever the font. */
static void draw_vbar(const struct widget *widget, const struct canvas *canvas)
{
	const struct rect *foot = &widget->view.area;
	const int cell_height = canvas->cell_height;
	const int pixels = widget->value * cell_height / CELL_HEIGHT_5X8;
	const int height = howmany(pixels, cell_height);
	const struct rect shown = canvas_visible(
		canvas, (struct rect){ foot->column, foot->row + 1 - height, 1, height });

	for (int y = shown.row; y < shown.row + shown.height; y++)
		canvas_put(canvas, foot->column, y,
			   shape_vbar(pixels - (foot->row - y) * cell_height, cell_height));
}

static void draw_pbar(const struct widget *widget, const struct canvas *canvas)
{
	const struct canvas window = canvas_window(canvas, widget->view.area);
	const int start = widget->text.count;
	const int length = MAX(window.area.width - start - widget->end_text.count, 0);

	label_draw(&widget->text, &window, 0, 0);
	bar_draw(&window, start, 0,
		 (length * CELL_WIDTH * widget->value + PROMILLE_FULL / 2) / PROMILLE_FULL);
	label_draw(&widget->end_text, &window, start + length, 0);
}

/* As high as the display allows: four rows, two, or a plain character. */
static void draw_num(const struct widget *widget, const struct canvas *canvas)
{
	static const char characters[] = "0123456789:";
	const int column = widget->view.area.column;
	const int height = canvas->area.height >= BIG_HEIGHT_MAX ? BIG_HEIGHT_MAX : 2;
	struct big_character big;

	if (column < 0 || widget->value < 0 || widget->value >= (int)sizeof characters - 1)
		return;

	const uint32_t character = (uint32_t)characters[widget->value];

	if (canvas->area.height < height ||
	    !shape_big(character, height, canvas->cell_height, &big)) {
		canvas_put(canvas, column, 0, cell_of_character(character));
		return;
	}
	for (int y = 0; y < height; y++)
		for (int x = 0; x < big.width; x++)
			canvas_put(canvas, column + x, y, big.cells[y][x]);
}

/* The text goes round, with a gap of half the width. At speed 0 LCDd shows the gap first. */
static void draw_marquee(const struct label *text, struct motion motion, const struct canvas *line)
{
	const int gap = line->area.width / 2;
	const int length = text->count + gap;
	const struct rect shown = canvas_visible(line, (struct rect){ 0, 0, line->area.width, 1 });

	motion.travel = length - 1;

	const int offset = motion.speed ? motion_cycle(&motion, line) : text->count;

	for (int x = shown.column; x < shown.column + shown.width; x++) {
		const int index = (offset + x) % length;

		canvas_put(line, x, 0,
			   cell_of_letter(index < text->count ? text->letters[index] : ' '));
	}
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
		label_draw(text, box, -(first + y) * width, y);
}

static void draw_scroller(const struct widget *widget, const struct canvas *canvas,
			  int64_t start_ms)
{
	const struct label *text = &widget->text;
	struct rect area = widget->view.area;
	const struct motion motion = { start_ms, widget->view.speed, text->count - area.width };

	if (area.width < 1)
		return;
	if (widget->view.direction != 'v' || motion.travel <= 0)
		area.height = 1;

	const struct canvas window = canvas_window(canvas, area);

	if (motion.travel <= 0)
		label_draw(text, &window, 0, 0);
	else if (widget->view.direction == 'm')
		draw_marquee(text, motion, &window);
	else if (widget->view.direction == 'v')
		draw_wrapped(text, motion, &window);
	else
		label_draw(text, &window, -motion_bounce(&motion, SCROLLER_REST, &window), 0);
}

static void draw_widget(const struct widget *widget, const struct canvas *canvas, int64_t start_ms)
{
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
		label_draw(&widget->text, canvas, column, row);
	else if (widget->type == WIDGET_HBAR)
		bar_draw(canvas, column, row, widget->value);
	else if (widget->type == WIDGET_VBAR)
		draw_vbar(widget, canvas);
	else if (widget->type == WIDGET_PBAR)
		draw_pbar(widget, canvas);
	else if (canvas_shows(canvas, column, row))
		ink_draw(&widget->icon, canvas, column, row);
}

/* The whole of what is in the viewport, at the place to which it has scrolled. */
static struct canvas scrolled(const struct viewport *view, const struct canvas *canvas,
			      int64_t start_ms)
{
	const struct canvas window = canvas_window(canvas, view->area);
	struct rect inside = { 0, 0, view->area.width, view->area.height };
	struct motion motion = { start_ms, view->speed, 0 };

	if (view->direction == 'h') {
		motion.travel = MAX(view->width - inside.width, 0);
		inside.column = -motion_cycle(&motion, &window);
		inside.width += motion.travel;
	} else {
		motion.travel = MAX(view->height - inside.height, 0);
		inside.row = -motion_cycle(&motion, &window);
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
			widgets_draw(&widget->children, &widget->view, &inside, start_ms);
		else if (widget->is_set)
			draw_widget(widget, &inside, start_ms);
	}
}
