#include "daemon/lcdproc/label.h"

#include <sys/param.h>

#include "daemon/lcdproc/motion.h"

enum { CAPACITY_STEP = 8, SLACK_MAX = 128, TITLE_MARGIN = 3, TITLE_REST_TICKS = 14 };

/* A text of much the same length reuses the memory, so a steady client never allocates. */
bool label_reserve(struct label *label, size_t length, struct account *account, struct reason *why)
{
	const int capacity = roundup((int)length, CAPACITY_STEP);

	if (capacity <= label->capacity && label->capacity - capacity <= SLACK_MAX)
		return true;

	uint32_t *letters = account_allocate(account, (size_t)capacity * sizeof *letters, why);

	if (!letters)
		return capacity <= label->capacity;

	const int count = MIN(label->count, capacity);

	if (count)
		memcpy(letters, label->letters, (size_t)count * sizeof *letters);
	account_free(label->letters);
	*label = (struct label){ letters, count, capacity };
	return true;
}

void label_set(struct label *label, struct span text, enum lcdproc_charset charset)
{
	label->count = charset_decode(charset, text, label->letters);
}

void label_finish(struct label *label)
{
	account_free(label->letters);
}

void label_draw(const struct label *label, const struct canvas *canvas, int column, int row)
{
	const struct rect shown =
		canvas_visible(canvas, (struct rect){ column, row, label->count, 1 });

	for (int x = shown.column; x < shown.column + shown.width; x++)
		canvas_put(canvas, x, row, cell_of_letter(label->letters[x - column]));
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

	const struct motion motion = { start_ms, 1, label->count - room };

	label_draw(label, &window, -motion_bounce(&motion, TITLE_REST_TICKS, &window), 0);
}
