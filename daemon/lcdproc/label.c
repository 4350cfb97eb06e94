#include "daemon/lcdproc/label.h"

#include <sys/param.h>

#include "daemon/lcdproc/ticks.h"

enum { CAPACITY_STEP = 8, SLACK_MAX = 128, TITLE_MARGIN = 3, TITLE_REST_TICKS = 14 };

/* A text of much the same length reuses the memory, so a steady client never allocates. */
bool label_reserve(struct label *label, size_t length, struct account *account, struct reason *why)
{
	const int capacity = roundup((int)length, CAPACITY_STEP);

	if (capacity <= label->capacity && label->capacity - capacity <= SLACK_MAX)
		return true;

	symbol_t *symbols = account_allocate(account, (size_t)capacity * sizeof *symbols, why);

	if (!symbols)
		return capacity <= label->capacity;

	const int count = MIN(label->count, capacity);

	if (count)
		memcpy(symbols, label->symbols, (size_t)count * sizeof *symbols);
	account_free(label->symbols);
	*label = (struct label){ symbols, count, capacity };
	return true;
}

void label_set(struct label *label, struct span text, enum lcdproc_charset charset)
{
	label->count = charset_decode(charset, text, label->symbols);
}

void label_finish(struct label *label)
{
	account_free(label->symbols);
}

void label_draw_title(const struct label *label, const struct canvas *canvas, int row,
		      int64_t start_ms)
{
	const int width = canvas->area.width;
	const int room = MIN(label->count, MAX(width - 2 * TITLE_MARGIN, 0));
	const struct rect bar = canvas_visible(canvas, (struct rect){ 0, row, width, 1 });
	const struct canvas window =
		canvas_window(canvas, (struct rect){ TITLE_MARGIN, row, room, 1 });

	for (int x = bar.column; x < bar.column + bar.width; x++)
		if (x < TITLE_MARGIN - 1 || x > TITLE_MARGIN + room)
			canvas_put(canvas, x, row, cell_of_character(FULL_BLOCK));

	const struct motion motion = ticks_motion(1, label->count - room, start_ms);

	text_draw(label_text(label), &window, -motion_bounce(&motion, TITLE_REST_TICKS, &window),
		  0);
}
