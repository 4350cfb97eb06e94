#include "client/picture.h"

#include "client/report.h"
#include "protocol/encoding.h"
#include "protocol/words.h"

/* `key` has its '='. The value is empty if it is missing. */
static struct span find_field(struct span fields, const char *key)
{
	for (struct span word; (word = word_take(&fields)).length;)
		if (span_strip_ignoring_case(&word, key))
			return word;
	return span_of("");
}

static bool parse_sizes(struct picture *picture, struct span fields, struct reason *why)
{
	struct span size = find_field(fields, "size=");
	struct span cell = find_field(fields, "cell=");
	int width;

	return word_to_int(span_take(&size, 'x'), "columns", 1, PICTURE_COLUMNS_MAX,
			   &picture->columns, why) &&
	       word_to_int(size, "rows", 1, PICTURE_ROWS_MAX, &picture->rows, why) &&
	       word_to_int(span_take(&cell, 'x'), "cell width", TILE_WIDTH, TILE_WIDTH, &width,
			   why) &&
	       word_to_int(cell, "cell height", 1, TILE_HEIGHT_MAX, &picture->tile_height, why);
}

/* A colour that a later server adds is at least light. */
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
static void parse_cursor(struct picture *picture, struct span cursor)
{
	static const char *const names[] = { "off", "underline", "block", NULL };
	struct reason ignored;
	int caret, column, row;

	if (word_to_choice(span_take(&cursor, ','), "", names, &caret, &ignored) &&
	    word_to_int(span_take(&cursor, ','), "", 1, picture->columns, &column, &ignored) &&
	    word_to_int(cursor, "", 1, picture->rows, &row, &ignored))
		picture->tiles[row - 1][column - 1].caret = (enum caret)caret;
}

static bool parse_tile(struct tile *tile, int height, struct span *pixels, struct span *text)
{
	const struct span digits = span_head(*pixels, (size_t)height);

	if (digits.length < (size_t)height || !utf8_take(text, &tile->character) ||
	    !span_consists_of(digits, DECIMAL_DIGITS "abcdefghijklmnopqrstuv"))
		return false;
	tile->character = printable(tile->character);
	for (int y = 0; y < height; y++)
		tile->rows[y] = (uint8_t)digits_value((struct span){ &digits.bytes[y], 1 }, 32);
	*pixels = span_skip(*pixels, digits.length);
	return true;
}

static bool parse_tiles(struct picture *picture, struct span pixels, struct span text)
{
	for (int row = 0; row < picture->rows; row++) {
		for (int column = 0; column < picture->columns; column++)
			if (!parse_tile(&picture->tiles[row][column], picture->tile_height, &pixels,
					&text))
				return false;
		if (!span_strip_ignoring_case(&text, "|"))
			return false;
	}
	return !pixels.length && !text.length;
}

bool picture_parse(struct picture *picture, const char *event, struct reason *why)
{
	static const char text_key[] = " text=|";
	const char *text = strstr(event, text_key);

	*picture = (struct picture){ 0 };
	if (!text)
		return refuse(why, "the server sent '%s', which is no frame",
			      EXCERPT(span_of(event)));

	const struct span fields = { event, (size_t)(text - event) };

	if (!parse_sizes(picture, fields, why))
		return refuse(why, "the server sent a wrong frame: %s", why->text);
	picture->is_reachable = !span_equals(find_field(fields, "reachable="), "0");
	picture->light = parse_light(find_field(fields, "backlight="));
	parse_cursor(picture, find_field(fields, "cursor="));
	return parse_tiles(picture, find_field(fields, "pixels="),
			   span_of(text + strlen(text_key))) ||
	       refuse(why, "the server sent a frame whose cells do not match its size");
}

int picture_width(const struct picture *picture)
{
	return picture->columns * (TILE_WIDTH + 1) - 1;
}

int picture_height(const struct picture *picture)
{
	return picture->rows * (picture->tile_height + 1) - 1;
}

enum dot picture_dot(const struct picture *picture, int x, int y)
{
	const int height = picture->tile_height;
	const int across = x % (TILE_WIDTH + 1), down = y % (height + 1);

	if (x < 0 || y < 0 || x >= picture_width(picture) || y >= picture_height(picture) ||
	    across == TILE_WIDTH || down == height)
		return DOT_NONE;

	const struct tile *tile = &picture->tiles[y / (height + 1)][x / (TILE_WIDTH + 1)];

	if (tile->caret == CARET_BLOCK || (tile->caret == CARET_UNDERLINE && down == height - 1))
		return DOT_DARK;
	return tile->rows[down] >> (TILE_WIDTH - 1 - across) & 1 ? DOT_DARK : DOT_CLEAR;
}
