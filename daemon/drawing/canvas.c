#include "daemon/drawing/canvas.h"

#include <sys/param.h>

#include "daemon/support/clock.h"

static struct rect intersect(struct rect a, struct rect b)
{
	const int column = MAX(a.column, b.column);
	const int row = MAX(a.row, b.row);
	const int right = MIN(a.column + a.width, b.column + b.width);
	const int bottom = MIN(a.row + a.height, b.row + b.height);

	return (struct rect){ column, row, MAX(right - column, 0), MAX(bottom - row, 0) };
}

struct canvas canvas_window(const struct canvas *canvas, struct rect area)
{
	struct canvas window = *canvas;

	area.column += canvas->area.column;
	area.row += canvas->area.row;
	window.area = area;
	window.clip = intersect(canvas->clip, area);
	return window;
}

struct rect canvas_visible(const struct canvas *canvas, struct rect area)
{
	struct rect clip = canvas->clip;

	clip.column -= canvas->area.column;
	clip.row -= canvas->area.row;
	area = intersect(clip, area);
	return area.width && area.height ? area : (struct rect){ 0 };
}

bool canvas_shows(const struct canvas *canvas, int column, int row)
{
	column += canvas->area.column - canvas->clip.column;
	row += canvas->area.row - canvas->clip.row;
	return column >= 0 && column < canvas->clip.width && row >= 0 && row < canvas->clip.height;
}

void canvas_put(const struct canvas *canvas, int column, int row, struct cell cell)
{
	struct frame *frame = canvas->frame;

	if (!canvas_shows(canvas, column, row))
		return;
	column += canvas->area.column;
	row += canvas->area.row;
	frame->cells[row][column] = cell;
	if (frame->cursor.column == column && frame->cursor.row == row)
		frame->cursor = (struct cursor){ .style = CURSOR_OFF };
}

void canvas_put_cursor(const struct canvas *canvas, struct cursor cursor)
{
	if (cursor.style == CURSOR_OFF || !canvas_shows(canvas, cursor.column, cursor.row))
		return;
	cursor.column += canvas->area.column;
	cursor.row += canvas->area.row;
	canvas->frame->cursor = cursor;
}

void canvas_changes_at(const struct canvas *canvas, int64_t time_ms)
{
	*canvas->next_change_ms = clock_earlier(*canvas->next_change_ms, time_ms);
}

int64_t canvas_step(const struct canvas *canvas, int64_t start_ms, int64_t period_ms)
{
	const int64_t step = MAX(canvas->now_ms - start_ms, 0) / period_ms;

	canvas_changes_at(canvas, start_ms + (step + 1) * period_ms);
	return step;
}
