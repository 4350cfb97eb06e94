#include "client/render/frame.h"

#include "client/library/reply.h"
#include "client/report.h"
#include "protocol/encoding.h"
#include "protocol/words.h"

static bool parse_sizes(struct frame *frame, struct span fields, struct reason *why)
{
	struct span size = reply_field(fields, "size=");
	struct span cell = reply_field(fields, "cell=");
	int width;

	return word_to_int(span_take(&size, 'x'), "columns", 1, FRAME_COLUMNS_MAX, &frame->columns,
			   why) &&
	       word_to_int(size, "rows", 1, FRAME_ROWS_MAX, &frame->rows, why) &&
	       word_to_int(span_take(&cell, 'x'), "cell width", CELL_WIDTH, CELL_WIDTH, &width,
			   why) &&
	       word_to_int(cell, "cell height", 1, CELL_HEIGHT_MAX, &frame->cell_height, why);
}

/* An unknown colour, from a later server, is taken for "on". */
static enum light parse_light(struct span name)
{
	static const char *const names[] = { "off",  "red",	"green", "yellow",
					     "blue", "magenta", "cyan" };
	enum light light = LIGHT_OFF;

	while (light < LIGHT_ON && !span_equals_ignoring_case(name, names[light]))
		light++;
	return light;
}

/* A cursor that is not on the glass does not show. */
static void parse_cursor(struct frame *frame, struct span cursor)
{
	static const char *const names[] = { "off", "underline", "block", NULL };
	struct reason ignored;
	int shape, column, row;

	if (word_to_choice(span_take(&cursor, ','), "", names, &shape, &ignored) &&
	    word_to_int(span_take(&cursor, ','), "", 1, frame->columns, &column, &ignored) &&
	    word_to_int(cursor, "", 1, frame->rows, &row, &ignored))
		frame->cells[row - 1][column - 1].cursor = (enum cursor)shape;
}

static bool parse_cell(struct cell *cell, int height, struct span *pixels, struct span *text)
{
	const struct span digits = span_head(*pixels, (size_t)height);

	if (digits.length < (size_t)height || !utf8_take(text, &cell->character) ||
	    !span_consists_of(digits, DECIMAL_DIGITS "abcdefghijklmnopqrstuv"))
		return false;
	cell->character = printable(cell->character);
	for (int y = 0; y < height; y++)
		cell->rows[y] = (uint8_t)digits_value((struct span){ &digits.bytes[y], 1 }, 32);
	*pixels = span_skip(*pixels, digits.length);
	return true;
}

static bool parse_cells(struct frame *frame, struct span pixels, struct span text)
{
	for (int row = 0; row < frame->rows; row++) {
		for (int column = 0; column < frame->columns; column++)
			if (!parse_cell(&frame->cells[row][column], frame->cell_height, &pixels,
					&text))
				return false;
		if (!span_strip_ignoring_case(&text, "|"))
			return false;
	}
	return !pixels.length && !text.length;
}

bool frame_parse(struct frame *frame, const char *event, struct reason *why)
{
	static const char text_key[] = " text=|";
	const char *text = strstr(event, text_key);

	*frame = (struct frame){ 0 };
	if (!text)
		return refuse(why, "the server sent '%s', which is no frame",
			      EXCERPT(span_of(event)));

	const struct span fields = { event, (size_t)(text - event) };

	if (!parse_sizes(frame, fields, why))
		return refuse(why, "the server sent a wrong frame: %s", why->text);
	frame->is_reachable = !span_equals(reply_field(fields, "reachable="), "0");
	frame->light = parse_light(reply_field(fields, "backlight="));
	parse_cursor(frame, reply_field(fields, "cursor="));
	return parse_cells(frame, reply_field(fields, "pixels="),
			   span_of(text + strlen(text_key))) ||
	       refuse(why, "the server sent a frame whose cells do not match its size");
}

int frame_width(const struct frame *frame)
{
	return frame->columns * (CELL_WIDTH + 1) - 1;
}

int frame_height(const struct frame *frame)
{
	return frame->rows * (frame->cell_height + 1) - 1;
}

enum dot frame_dot(const struct frame *frame, int x, int y)
{
	const int height = frame->cell_height;
	const int across = x % (CELL_WIDTH + 1), down = y % (height + 1);

	if (x < 0 || y < 0 || x >= frame_width(frame) || y >= frame_height(frame) ||
	    across == CELL_WIDTH || down == height)
		return DOT_NONE;

	const struct cell *cell = &frame->cells[y / (height + 1)][x / (CELL_WIDTH + 1)];

	if (cell->cursor == CURSOR_BLOCK ||
	    (cell->cursor == CURSOR_UNDERLINE && down == height - 1))
		return DOT_DARK;
	return cell->rows[down] >> (CELL_WIDTH - 1 - across) & 1 ? DOT_DARK : DOT_CLEAR;
}
