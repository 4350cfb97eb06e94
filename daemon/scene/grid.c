#include "daemon/scene/grid.h"

#include <string.h>
#include <sys/param.h>

struct marquee {
	int64_t start_ms;
	int length;
	struct ink inks[];
};

static struct ink *row_of(const struct grid *grid, int row)
{
	return &grid->inks[row * grid->area.width];
}

static void set_marquee(struct grid *grid, int row, struct marquee *marquee)
{
	account_free(grid->marquees[row]);
	grid->marquees[row] = marquee;
}

bool grid_set_area(struct grid *grid, struct rect area, struct account *account, struct reason *why)
{
	const struct rect old = grid->area;

	if (area.width == old.width && area.height == old.height) {
		grid->area = area;
		return true;
	}

	const int capacity = MAX(area.width * area.height, grid->capacity);
	struct ink *inks = account_allocate(account, (size_t)capacity * sizeof *inks, why);

	if (!inks)
		return false;
	for (int row = 0; row < area.height; row++)
		for (int column = 0; column < area.width; column++)
			inks[row * area.width + column] = row < old.height && column < old.width
								  ? row_of(grid, row)[column]
								  : ink_of_character(' ');
	for (int row = area.height; row < old.height; row++)
		set_marquee(grid, row, NULL);
	account_free(grid->inks);
	grid->inks = inks;
	grid->capacity = capacity;
	grid->area = area;
	grid->printed_rows = MIN(grid->printed_rows, area.height);
	return true;
}

void grid_finish(struct grid *grid)
{
	grid_reset(grid, grid->area);
	account_free(grid->inks);
}

static void set_row(struct grid *grid, int row, struct inks text, enum alignment alignment)
{
	const int spare = MAX(grid->area.width - text.count, 0);
	const int indent = alignment == ALIGN_RIGHT    ? spare
			   : alignment == ALIGN_CENTER ? spare / 2
						       : 0;
	struct ink *inks = row_of(grid, row);

	for (int column = 0; column < grid->area.width; column++) {
		const int index = column - indent;

		inks[column] = index >= 0 && index < text.count ? text.items[index]
								: ink_of_character(' ');
	}
	set_marquee(grid, row, NULL);
}

void grid_clear(struct grid *grid)
{
	for (int row = 0; row < grid->area.height; row++)
		set_row(grid, row, (struct inks){ 0 }, ALIGN_LEFT);
	grid->printed_rows = 0;
}

void grid_reset(struct grid *grid, struct rect area)
{
	for (int row = area.height; row < grid->area.height; row++)
		set_marquee(grid, row, NULL);
	grid->area = area;
	grid_clear(grid);
	palette_release(grid->palette);
	grid->palette = NULL;
}

struct palette *grid_palette(struct grid *grid, struct account *account, struct reason *why)
{
	if (!grid->palette)
		grid->palette = palette_new(account, why);
	return grid->palette;
}

void grid_put(struct grid *grid, int column, int row, struct ink ink)
{
	if (column >= grid->area.width || row >= grid->area.height)
		return;
	row_of(grid, row)[column] = ink;
	if (grid->marquees[row])
		set_marquee(grid, row, NULL);
}

struct position grid_write(struct grid *grid, struct position at, struct inks text)
{
	for (int i = 0; i < text.count && at.row < grid->area.height; i++) {
		const bool is_newline = ink_is(&text.items[i], '\n');

		if (is_newline || at.column >= grid->area.width)
			at = (struct position){ 0, at.row + 1 };
		if (!is_newline)
			grid_put(grid, at.column++, at.row, text.items[i]);
	}
	return at;
}

void grid_set_rows(struct grid *grid, int row, struct inks text, enum alignment alignment)
{
	for (; row < grid->area.height && text.count >= 0; row++)
		set_row(grid, row, inks_take_row(&text), alignment);
}

static void shift_up(struct grid *grid)
{
	const int last = grid->area.height - 1;

	memmove(grid->inks, row_of(grid, 1),
		(size_t)(last * grid->area.width) * sizeof *grid->inks);
	for (int row = 0; row < last; row++) {
		set_marquee(grid, row, grid->marquees[row + 1]);
		grid->marquees[row + 1] = NULL;
	}
}

void grid_print(struct grid *grid, struct inks text)
{
	while (text.count >= 0) {
		if (grid->printed_rows < grid->area.height)
			grid->printed_rows++;
		else
			shift_up(grid);
		set_row(grid, grid->printed_rows - 1, inks_take_row(&text), ALIGN_LEFT);
	}
}

static struct marquee *marquee_new(struct inks text, const struct marquee *old, int64_t now_ms,
				   struct account *account, struct reason *why)
{
	const size_t size = (size_t)text.count * sizeof *text.items;
	struct marquee *marquee = account_allocate(account, sizeof *marquee + size, why);

	if (!marquee)
		return NULL;
	/* Text that is sent again, perhaps with a new figure in it, scrolls on from where it is. */
	marquee->start_ms = old && old->length == text.count ? old->start_ms : now_ms;
	marquee->length = text.count;
	memcpy(marquee->inks, text.items, size);
	return marquee;
}

bool grid_scroll_rows(struct grid *grid, int row, struct inks text, int64_t now_ms,
		      struct account *account, struct reason *why)
{
	struct marquee *marquees[ROWS_MAX] = { 0 };
	struct inks rest = text;
	int end = row;

	for (; end < grid->area.height && rest.count >= 0; end++) {
		const struct inks line = inks_take_row(&rest);

		if (line.count <= grid->area.width)
			continue;
		marquees[end] = marquee_new(line, grid->marquees[end], now_ms, account, why);
		if (!marquees[end]) {
			while (end--)
				account_free(marquees[end]);
			return false;
		}
	}
	grid_set_rows(grid, row, text, ALIGN_LEFT);
	for (; row < end; row++)
		set_marquee(grid, row, marquees[row]);
	return true;
}

void grid_move_cursor(struct grid *grid, struct position to)
{
	const int width = grid->area.width;
	const int index =
		MIN(to.row * width + MIN(to.column, width), width * grid->area.height - 1);

	grid->cursor.column = index % width;
	grid->cursor.row = index / width;
}

bool grid_is_blank(const struct grid *grid)
{
	for (int row = 0; row < grid->area.height; row++)
		if (grid->marquees[row])
			return false;
	for (int i = 0; i < grid->area.width * grid->area.height; i++)
		if (!ink_is(&grid->inks[i], ' '))
			return false;
	return true;
}

static void draw_marquee(const struct marquee *marquee, const struct canvas *canvas, int row)
{
	const int lap = marquee->length + SCROLL_GAP;
	const int64_t step = canvas_step(canvas, marquee->start_ms, SCROLL_STEP_MS);
	const int offset = MAX((int)(step % (lap + SCROLL_PAUSE_STEPS)) - SCROLL_PAUSE_STEPS, 0);
	const struct ink gap = ink_of_character(' ');

	for (int column = 0; column < canvas->area.width; column++) {
		const int index = (offset + column) % lap;

		ink_draw(index < marquee->length ? &marquee->inks[index] : &gap, canvas, column,
			 row);
	}
}

void grid_draw(const struct grid *grid, const struct canvas *screen)
{
	const struct canvas canvas = canvas_window(screen, grid->area);

	for (int row = 0; row < grid->area.height; row++) {
		if (grid->marquees[row]) {
			draw_marquee(grid->marquees[row], &canvas, row);
			continue;
		}
		for (int column = 0; column < grid->area.width; column++)
			ink_draw(&row_of(grid, row)[column], &canvas, column, row);
	}
	canvas_put_cursor(&canvas, grid->cursor);
}
