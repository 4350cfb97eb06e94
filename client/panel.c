#include "client/panel.h"

#include <wchar.h>

#include "protocol/encoding.h"

enum { BRAILLE_BLANK = 0x2800, BRAILLE_WIDTH = 2, BRAILLE_HEIGHT = 4 };
enum { FRAME_COLUMNS = 4, FRAME_LINES = 2, LOUPE_WIDTH = TILE_WIDTH + 2, LOUPE_TILES_MAX = 16 };

/* Colours are those of a 256-colour terminal. */
enum { INK_COLOUR = 16, BEZEL_COLOUR = 238 };
static const int light_colours[] = {
	[LIGHT_OFF] = 65,  [LIGHT_RED] = 203,	  [LIGHT_GREEN] = 83, [LIGHT_YELLOW] = 221,
	[LIGHT_BLUE] = 75, [LIGHT_MAGENTA] = 213, [LIGHT_CYAN] = 87,  [LIGHT_ON] = 148,
};

/* One way to show a picture, in so many characters. */
struct form {
	int columns, lines;
	uint32_t (*character_at)(const struct picture *picture, int column, int line);
	bool is_text;
};

static void put(uint32_t character, FILE *out)
{
	char bytes[UTF8_LENGTH_MAX];

	fwrite(bytes, 1, utf8_encode(character, bytes), out);
}

static void repeat(const char *text, int count, FILE *out)
{
	while (count-- > 0)
		fputs(text, out);
}

static bool is_dark(const struct picture *picture, int x, int y)
{
	return picture_dot(picture, x, y) == DOT_DARK;
}

static uint32_t half_block(bool has_top, bool has_bottom)
{
	return U" ▀▄█"[has_top + 2 * has_bottom];
}

static uint32_t half_block_at(const struct picture *picture, int column, int line)
{
	return half_block(is_dark(picture, column, 2 * line),
			  is_dark(picture, column, 2 * line + 1));
}

/* Braille numbers its dots down the left, down the right, and then along the bottom. */
static uint32_t braille_bit(int x, int y)
{
	return 1U << (y < 3 ? 3 * x + y : 6 + x);
}

static uint32_t braille_at(const struct picture *picture, int column, int line)
{
	uint32_t bits = 0;

	for (int y = 0; y < BRAILLE_HEIGHT; y++)
		for (int x = 0; x < BRAILLE_WIDTH; x++)
			if (is_dark(picture, BRAILLE_WIDTH * column + x, BRAILLE_HEIGHT * line + y))
				bits |= braille_bit(x, y);
	return bits ? BRAILLE_BLANK + bits : ' ';
}

/* Wide characters, such as katakana, take their extra room from the blanks that end the row. */
static bool has_room_for_wide(const struct picture *picture, int row)
{
	int needed = 0, blanks = 0;

	for (int column = 0; column < picture->columns; column++) {
		const uint32_t character = picture->tiles[row][column].character;

		needed += wcwidth((wchar_t)character) == 2;
		blanks = character == ' ' ? blanks + 1 : 0;
	}
	return needed <= blanks;
}

static uint32_t text_at(const struct picture *picture, int column, int line)
{
	const uint32_t character = picture->tiles[line][column].character;
	const int width = wcwidth((wchar_t)character);

	return width == 1 || (width == 2 && has_room_for_wide(picture, line)) ? character
									      : NO_CHARACTER;
}

/* As text, but a glyph is shrunk to eight dots, which is enough for bars and big digits. */
static uint32_t sketch_at(const struct picture *picture, int column, int line)
{
	static const uint8_t halves[BRAILLE_WIDTH] = { 0x1C, 0x07 };
	const struct tile *tile = &picture->tiles[line][column];
	uint32_t bits = 0;

	if (text_at(picture, column, line) != NO_CHARACTER)
		return tile->character;
	for (int y = 0; y < picture->tile_height; y++)
		for (int x = 0; x < BRAILLE_WIDTH; x++)
			if (__builtin_popcount(tile->rows[y] & halves[x]) >= 2)
				bits |= braille_bit(x, y * BRAILLE_HEIGHT / picture->tile_height);
	return bits ? BRAILLE_BLANK + bits : U'·';
}

static struct form braille_form(const struct picture *picture)
{
	return (struct form){ (picture_width(picture) + 1) / BRAILLE_WIDTH,
			      (picture_height(picture) + BRAILLE_HEIGHT - 1) / BRAILLE_HEIGHT,
			      braille_at, false };
}

/* One line is left for the note. */
static bool fits(struct form form, const struct panel_style *style)
{
	return form.columns + FRAME_COLUMNS <= style->columns &&
	       form.lines + FRAME_LINES < style->lines;
}

static struct form choose_form(const struct picture *picture, const struct panel_style *style)
{
	const struct form blocks = { picture_width(picture), (picture_height(picture) + 1) / 2,
				     half_block_at, false };

	if (!style->wants_pixels)
		return (struct form){ picture->columns, picture->rows, text_at, true };
	if (fits(blocks, style))
		return blocks;
	if (fits(braille_form(picture), style))
		return braille_form(picture);
	return (struct form){ picture->columns, picture->rows, sketch_at, true };
}

static void draw_edge(const struct picture *picture, struct form form, bool has_colour, bool is_top,
		      FILE *out)
{
	if (has_colour) {
		fprintf(out, "\033[48;5;%d;38;5;%dm ", BEZEL_COLOUR, light_colours[picture->light]);
		repeat(is_top ? "▄" : "▀", form.columns + 2, out);
		fputs(" \033[m\n", out);
	} else {
		fputs(is_top ? "╭" : "╰", out);
		repeat("─", form.columns + 2, out);
		fputs(is_top ? "╮\n" : "╯\n", out);
	}
}

/* Bold, since most fonts draw Braille dots thin. */
static void light_up(const struct picture *picture, bool has_colour, FILE *out)
{
	if (has_colour)
		fprintf(out, "\033[1;48;5;%d;38;5;%dm", light_colours[picture->light], INK_COLOUR);
}

static void draw_side(bool has_colour, FILE *out)
{
	if (has_colour)
		fprintf(out, "\033[48;5;%dm \033[m", BEZEL_COLOUR);
	else
		fputs("│", out);
}

static void draw_line(const struct picture *picture, struct form form, bool has_colour, int line,
		      FILE *out)
{
	static const char *const caret_starts[] = { "", "\033[4m", "\033[7m" };
	static const char *const caret_ends[] = { "", "\033[24m", "\033[27m" };

	draw_side(has_colour, out);
	light_up(picture, has_colour, out);
	fputc(' ', out);
	for (int column = 0, width = 0; width < form.columns; column++) {
		const uint32_t character = form.character_at(picture, column, line);
		const enum caret caret =
			form.is_text ? picture->tiles[line][column].caret : CARET_OFF;

		fputs(caret_starts[caret], out);
		put(character, out);
		fputs(caret_ends[caret], out);
		width += wcwidth((wchar_t)character) == 2 ? 2 : 1;
	}
	fputc(' ', out);
	draw_side(has_colour, out);
	fputc('\n', out);
}

/* The different glyphs that text cannot show, in reading order. */
struct loupe {
	int count;
	const struct tile *tiles[LOUPE_TILES_MAX];
};

static void loupe_add(struct loupe *loupe, const struct tile *tile, int room)
{
	for (int i = 0; i < loupe->count; i++)
		if (!memcmp(loupe->tiles[i]->rows, tile->rows, sizeof tile->rows))
			return;
	if (loupe->count < room && loupe->count < LOUPE_TILES_MAX)
		loupe->tiles[loupe->count++] = tile;
}

/* A margin of one pixel lies above and on either side. */
static bool is_dark_in_loupe(const struct tile *tile, int x, int y)
{
	return x >= 1 && x <= TILE_WIDTH && y >= 1 && y <= TILE_HEIGHT_MAX &&
	       tile->rows[y - 1] >> (TILE_WIDTH - x) & 1;
}

static void draw_loupe(const struct picture *picture, const struct panel_style *style, FILE *out)
{
	const int lines = (picture->tile_height + 3) / 2;
	struct loupe loupe = { 0 };

	for (int row = 0; row < picture->rows; row++)
		for (int column = 0; column < picture->columns; column++)
			if (text_at(picture, column, row) == NO_CHARACTER)
				loupe_add(&loupe, &picture->tiles[row][column],
					  style->columns / (LOUPE_WIDTH + 1));
	if (!loupe.count || picture->rows + FRAME_LINES + lines + 1 >= style->lines)
		return;
	for (int y = 0; y < 2 * lines; y += 2) {
		for (int i = 0; i < loupe.count; i++) {
			fputc(' ', out);
			light_up(picture, style->has_colour, out);
			for (int x = 0; x < LOUPE_WIDTH; x++)
				put(half_block(is_dark_in_loupe(loupe.tiles[i], x, y),
					       is_dark_in_loupe(loupe.tiles[i], x, y + 1)),
				    out);
			fputs("\033[m", out);
		}
		fputc('\n', out);
	}
}

void panel_draw(const struct picture *picture, const struct panel_style *style, const char *note,
		FILE *out)
{
	const struct form form = choose_form(picture, style);
	const struct form needed = braille_form(picture);

	draw_edge(picture, form, style->has_colour, true, out);
	for (int line = 0; line < form.lines; line++)
		draw_line(picture, form, style->has_colour, line, out);
	draw_edge(picture, form, style->has_colour, false, out);
	if (*note)
		fprintf(out, " %s\n", note);
	else if (form.character_at == sketch_at)
		fprintf(out, " \033[2mEvery pixel shows in a window of %dx%d.\033[m\n",
			needed.columns + FRAME_COLUMNS, needed.lines + FRAME_LINES + 1);
	if (form.character_at == sketch_at)
		draw_loupe(picture, style, out);
}

static void print_pixels(const struct picture *picture, FILE *out)
{
	for (int y = 0; y < picture_height(picture); y++) {
		if (picture_dot(picture, 0, y) == DOT_NONE)
			continue;
		for (int x = 0; x < picture_width(picture); x++)
			if (picture_dot(picture, x, y) != DOT_NONE)
				fputc(is_dark(picture, x, y) ? '#' : '.', out);
		fputc('\n', out);
	}
}

static void print_text(const struct picture *picture, FILE *out)
{
	for (int row = 0; row < picture->rows; row++) {
		fputc('|', out);
		for (int column = 0; column < picture->columns; column++)
			put(picture->tiles[row][column].character, out);
		fputs("|\n", out);
	}
}

void panel_print(const struct picture *picture, bool wants_pixels, FILE *out)
{
	(wants_pixels ? print_pixels : print_text)(picture, out);
	fputc('\n', out);
}
