#include "daemon/scene/pane.h"

#include <string.h>
#include <sys/param.h>

struct marquee {
	int64_t start_ms;
	int length;
	struct ink inks[];
};

static struct ink *row_of(const struct pane *pane, int row)
{
	return &pane->inks[row * pane->area.width];
}

static void set_marquee(struct pane *pane, int row, struct marquee *marquee)
{
	account_free(pane->marquees[row]);
	pane->marquees[row] = marquee;
}

bool pane_set_area(struct pane *pane, struct rect area, struct account *account, struct reason *why)
{
	const struct rect old = pane->area;

	if (area.width == old.width && area.height == old.height) {
		pane->area = area;
		return true;
	}

	const int capacity = MAX(area.width * area.height, pane->capacity);
	struct ink *inks = account_allocate(account, (size_t)capacity * sizeof *inks, why);

	if (!inks)
		return false;
	for (int row = 0; row < area.height; row++)
		for (int column = 0; column < area.width; column++)
			inks[row * area.width + column] = row < old.height && column < old.width
								  ? row_of(pane, row)[column]
								  : ink_of_character(' ');
	for (int row = area.height; row < old.height; row++)
		set_marquee(pane, row, NULL);
	account_free(pane->inks);
	pane->inks = inks;
	pane->capacity = capacity;
	pane->area = area;
	pane->printed_rows = MIN(pane->printed_rows, area.height);
	return true;
}

void pane_finish(struct pane *pane)
{
	pane_reset(pane, pane->area);
	account_free(pane->inks);
}

static void set_row(struct pane *pane, int row, struct inks text, enum alignment alignment)
{
	const int spare = MAX(pane->area.width - text.count, 0);
	const int indent = alignment == ALIGN_RIGHT    ? spare
			   : alignment == ALIGN_CENTER ? spare / 2
						       : 0;
	struct ink *inks = row_of(pane, row);

	for (int column = 0; column < pane->area.width; column++) {
		const int index = column - indent;

		inks[column] = index >= 0 && index < text.count ? text.items[index]
								: ink_of_character(' ');
	}
	set_marquee(pane, row, NULL);
}

void pane_clear(struct pane *pane)
{
	for (int row = 0; row < pane->area.height; row++)
		set_row(pane, row, (struct inks){ 0 }, ALIGN_LEFT);
	pane->printed_rows = 0;
}

void pane_reset(struct pane *pane, struct rect area)
{
	for (int row = area.height; row < pane->area.height; row++)
		set_marquee(pane, row, NULL);
	pane->area = area;
	pane_clear(pane);
	palette_release(pane->palette);
	pane->palette = NULL;
}

struct palette *pane_palette(struct pane *pane, struct account *account, struct reason *why)
{
	if (!pane->palette)
		pane->palette = palette_new(account, why);
	return pane->palette;
}

void pane_put(struct pane *pane, int column, int row, struct ink ink)
{
	if (column >= pane->area.width || row >= pane->area.height)
		return;
	row_of(pane, row)[column] = ink;
	if (pane->marquees[row])
		set_marquee(pane, row, NULL);
}

struct position pane_write(struct pane *pane, struct position at, struct inks text)
{
	for (int i = 0; i < text.count && at.row < pane->area.height; i++) {
		const bool is_newline = ink_is(&text.items[i], '\n');

		if (is_newline || at.column >= pane->area.width)
			at = (struct position){ 0, at.row + 1 };
		if (!is_newline)
			pane_put(pane, at.column++, at.row, text.items[i]);
	}
	return at;
}

void pane_set_rows(struct pane *pane, int row, struct inks text, enum alignment alignment)
{
	for (; row < pane->area.height && text.count >= 0; row++)
		set_row(pane, row, inks_take_row(&text), alignment);
}

static void shift_up(struct pane *pane)
{
	const int last = pane->area.height - 1;

	memmove(pane->inks, row_of(pane, 1),
		(size_t)(last * pane->area.width) * sizeof *pane->inks);
	for (int row = 0; row < last; row++) {
		set_marquee(pane, row, pane->marquees[row + 1]);
		pane->marquees[row + 1] = NULL;
	}
}

void pane_print(struct pane *pane, struct inks text)
{
	while (text.count >= 0) {
		if (pane->printed_rows < pane->area.height)
			pane->printed_rows++;
		else
			shift_up(pane);
		set_row(pane, pane->printed_rows - 1, inks_take_row(&text), ALIGN_LEFT);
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

bool pane_scroll_rows(struct pane *pane, int row, struct inks text, int64_t now_ms,
		      struct account *account, struct reason *why)
{
	struct marquee *marquees[ROWS_MAX] = { 0 };
	struct inks rest = text;
	int end = row;

	for (; end < pane->area.height && rest.count >= 0; end++) {
		const struct inks line = inks_take_row(&rest);

		if (line.count <= pane->area.width)
			continue;
		marquees[end] = marquee_new(line, pane->marquees[end], now_ms, account, why);
		if (!marquees[end]) {
			while (end--)
				account_free(marquees[end]);
			return false;
		}
	}
	pane_set_rows(pane, row, text, ALIGN_LEFT);
	for (; row < end; row++)
		set_marquee(pane, row, marquees[row]);
	return true;
}

void pane_move_cursor(struct pane *pane, struct position to)
{
	const int width = pane->area.width;
	const int index =
		MIN(to.row * width + MIN(to.column, width), width * pane->area.height - 1);

	pane->cursor.column = index % width;
	pane->cursor.row = index / width;
}

bool pane_is_blank(const struct pane *pane)
{
	for (int row = 0; row < pane->area.height; row++)
		if (pane->marquees[row])
			return false;
	for (int i = 0; i < pane->area.width * pane->area.height; i++)
		if (!ink_is(&pane->inks[i], ' '))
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

void pane_draw(const struct pane *pane, const struct canvas *screen)
{
	const struct canvas canvas = canvas_window(screen, pane->area);

	for (int row = 0; row < pane->area.height; row++) {
		if (pane->marquees[row]) {
			draw_marquee(pane->marquees[row], &canvas, row);
			continue;
		}
		for (int column = 0; column < pane->area.width; column++)
			ink_draw(&row_of(pane, row)[column], &canvas, column, row);
	}
	canvas_put_cursor(&canvas, pane->cursor);
}
