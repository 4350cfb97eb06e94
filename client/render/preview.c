#include "client/render/preview.h"

#include <wchar.h>

#include "protocol/encoding.h"

enum { BRAILLE_BLANK = 0x2800, BRAILLE_WIDTH = 2, BRAILLE_HEIGHT = 4 };
enum {
	BORDER_COLUMNS = 4,
	BORDER_LINES = 2,
	ENLARGEMENT_WIDTH = CELL_WIDTH + 2,
	ENLARGEMENTS_MAX = 16
};

/* Colours are those of a 256-colour terminal. */
enum { DOT_COLOUR = 16, BEZEL_COLOUR = 238 };
static const int light_colours[] = {
	[LIGHT_OFF] = 65,  [LIGHT_RED] = 203,	  [LIGHT_GREEN] = 83, [LIGHT_YELLOW] = 221,
	[LIGHT_BLUE] = 75, [LIGHT_MAGENTA] = 213, [LIGHT_CYAN] = 87,  [LIGHT_ON] = 148,
};

/* One way to show a frame, in so many characters. */
struct form {
	int columns, lines;
	uint32_t (*character_at)(const struct frame *frame, int column, int line);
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

static bool is_dark(const struct frame *frame, int x, int y)
{
	return frame_dot(frame, x, y) == DOT_DARK;
}

static uint32_t half_block(bool has_top, bool has_bottom)
{
	return U" ▀▄█"[has_top + 2 * has_bottom];
}

static uint32_t half_block_at(const struct frame *frame, int column, int line)
{
	return half_block(is_dark(frame, column, 2 * line), is_dark(frame, column, 2 * line + 1));
}

/* Braille numbers its dots down the left, down the right, and then along the bottom. */
static uint32_t braille_bit(int x, int y)
{
	return 1U << (y < 3 ? 3 * x + y : 6 + x);
}

static uint32_t braille_at(const struct frame *frame, int column, int line)
{
	uint32_t bits = 0;

	for (int y = 0; y < BRAILLE_HEIGHT; y++)
		for (int x = 0; x < BRAILLE_WIDTH; x++)
			if (is_dark(frame, BRAILLE_WIDTH * column + x, BRAILLE_HEIGHT * line + y))
				bits |= braille_bit(x, y);
	return bits ? BRAILLE_BLANK + bits : ' ';
}

/* Wide characters, such as katakana, take their extra room from the blanks that end the row. */
static bool has_room_for_wide(const struct frame *frame, int row)
{
	int needed = 0, blanks = 0;

	for (int column = 0; column < frame->columns; column++) {
		const uint32_t character = frame->cells[row][column].character;

		needed += wcwidth((wchar_t)character) == 2;
		blanks = character == ' ' ? blanks + 1 : 0;
	}
	return needed <= blanks;
}

static uint32_t text_at(const struct frame *frame, int column, int line)
{
	const uint32_t character = frame->cells[line][column].character;
	const int width = wcwidth((wchar_t)character);

	return width == 1 || (width == 2 && has_room_for_wide(frame, line)) ? character
									    : NO_CHARACTER;
}

/* As text, but a glyph is shrunk to eight dots, which is enough for bars and big digits. */
static uint32_t shrunk_at(const struct frame *frame, int column, int line)
{
	static const uint8_t halves[BRAILLE_WIDTH] = { 0x1C, 0x07 };
	const struct cell *cell = &frame->cells[line][column];
	uint32_t bits = 0;

	if (text_at(frame, column, line) != NO_CHARACTER)
		return cell->character;
	for (int y = 0; y < frame->cell_height; y++)
		for (int x = 0; x < BRAILLE_WIDTH; x++)
			if (__builtin_popcount(cell->rows[y] & halves[x]) >= 2)
				bits |= braille_bit(x, y * BRAILLE_HEIGHT / frame->cell_height);
	return bits ? BRAILLE_BLANK + bits : U'·';
}

static struct form braille_form(const struct frame *frame)
{
	return (struct form){ (frame_width(frame) + 1) / BRAILLE_WIDTH,
			      (frame_height(frame) + BRAILLE_HEIGHT - 1) / BRAILLE_HEIGHT,
			      braille_at, false };
}

/* One line is left for the note. */
static bool fits(struct form form, const struct preview_style *style)
{
	return form.columns + BORDER_COLUMNS <= style->columns &&
	       form.lines + BORDER_LINES < style->lines;
}

static struct form choose_form(const struct frame *frame, const struct preview_style *style)
{
	const struct form blocks = { frame_width(frame), (frame_height(frame) + 1) / 2,
				     half_block_at, false };

	if (!style->wants_pixels)
		return (struct form){ frame->columns, frame->rows, text_at, true };
	if (fits(blocks, style))
		return blocks;
	if (fits(braille_form(frame), style))
		return braille_form(frame);
	return (struct form){ frame->columns, frame->rows, shrunk_at, true };
}

static void draw_edge(const struct frame *frame, struct form form, bool has_colour, bool is_top,
		      FILE *out)
{
	if (has_colour) {
		fprintf(out, "\033[48;5;%d;38;5;%dm ", BEZEL_COLOUR, light_colours[frame->light]);
		repeat(is_top ? "▄" : "▀", form.columns + 2, out);
		fputs(" \033[m\n", out);
	} else {
		fputs(is_top ? "╭" : "╰", out);
		repeat("─", form.columns + 2, out);
		fputs(is_top ? "╮\n" : "╯\n", out);
	}
}

/* Bold, since most fonts draw Braille dots thin. */
static void start_backlight(const struct frame *frame, bool has_colour, FILE *out)
{
	if (has_colour)
		fprintf(out, "\033[1;48;5;%d;38;5;%dm", light_colours[frame->light], DOT_COLOUR);
}

static void draw_side(bool has_colour, FILE *out)
{
	if (has_colour)
		fprintf(out, "\033[48;5;%dm \033[m", BEZEL_COLOUR);
	else
		fputs("│", out);
}

static void draw_line(const struct frame *frame, struct form form, bool has_colour, int line,
		      FILE *out)
{
	static const char *const cursor_starts[] = { "", "\033[4m", "\033[7m" };
	static const char *const cursor_ends[] = { "", "\033[24m", "\033[27m" };

	draw_side(has_colour, out);
	start_backlight(frame, has_colour, out);
	fputc(' ', out);
	for (int column = 0, width = 0; width < form.columns; column++) {
		const uint32_t character = form.character_at(frame, column, line);
		const enum cursor cursor =
			form.is_text ? frame->cells[line][column].cursor : CURSOR_OFF;

		fputs(cursor_starts[cursor], out);
		put(character, out);
		fputs(cursor_ends[cursor], out);
		width += wcwidth((wchar_t)character) == 2 ? 2 : 1;
	}
	fputc(' ', out);
	draw_side(has_colour, out);
	fputc('\n', out);
}

/* The different glyphs that text cannot show, in reading order. */
struct enlargements {
	int count;
	const struct cell *cells[ENLARGEMENTS_MAX];
};

static void enlargements_add(struct enlargements *enlargements, const struct cell *cell, int room)
{
	for (int i = 0; i < enlargements->count; i++)
		if (!memcmp(enlargements->cells[i]->rows, cell->rows, sizeof cell->rows))
			return;
	if (enlargements->count < room && enlargements->count < ENLARGEMENTS_MAX)
		enlargements->cells[enlargements->count++] = cell;
}

/* A margin of one pixel lies above and on either side. */
static bool is_dark_when_enlarged(const struct cell *cell, int x, int y)
{
	return x >= 1 && x <= CELL_WIDTH && y >= 1 && y <= CELL_HEIGHT_MAX &&
	       cell->rows[y - 1] >> (CELL_WIDTH - x) & 1;
}

static void draw_enlargements(const struct frame *frame, const struct preview_style *style,
			      FILE *out)
{
	const int lines = (frame->cell_height + 3) / 2;
	struct enlargements enlargements = { 0 };

	for (int row = 0; row < frame->rows; row++)
		for (int column = 0; column < frame->columns; column++)
			if (text_at(frame, column, row) == NO_CHARACTER)
				enlargements_add(&enlargements, &frame->cells[row][column],
						 style->columns / (ENLARGEMENT_WIDTH + 1));
	if (!enlargements.count || frame->rows + BORDER_LINES + lines + 1 >= style->lines)
		return;
	for (int y = 0; y < 2 * lines; y += 2) {
		for (int i = 0; i < enlargements.count; i++) {
			fputc(' ', out);
			start_backlight(frame, style->has_colour, out);
			for (int x = 0; x < ENLARGEMENT_WIDTH; x++)
				put(half_block(
					    is_dark_when_enlarged(enlargements.cells[i], x, y),
					    is_dark_when_enlarged(enlargements.cells[i], x, y + 1)),
				    out);
			fputs("\033[m", out);
		}
		fputc('\n', out);
	}
}

void preview_draw(const struct frame *frame, const struct preview_style *style, const char *note,
		  FILE *out)
{
	const struct form form = choose_form(frame, style);
	const struct form needed = braille_form(frame);

	draw_edge(frame, form, style->has_colour, true, out);
	for (int line = 0; line < form.lines; line++)
		draw_line(frame, form, style->has_colour, line, out);
	draw_edge(frame, form, style->has_colour, false, out);
	if (*note)
		fprintf(out, " %s\n", note);
	else if (form.character_at == shrunk_at)
		fprintf(out, " \033[2mEvery pixel shows in a window of %dx%d.\033[m\n",
			needed.columns + BORDER_COLUMNS, needed.lines + BORDER_LINES + 1);
	if (form.character_at == shrunk_at)
		draw_enlargements(frame, style, out);
}

static void print_pixels(const struct frame *frame, FILE *out)
{
	for (int y = 0; y < frame_height(frame); y++) {
		if (frame_dot(frame, 0, y) == DOT_NONE)
			continue;
		for (int x = 0; x < frame_width(frame); x++)
			if (frame_dot(frame, x, y) != DOT_NONE)
				fputc(is_dark(frame, x, y) ? '#' : '.', out);
		fputc('\n', out);
	}
}

static void print_text(const struct frame *frame, FILE *out)
{
	for (int row = 0; row < frame->rows; row++) {
		fputc('|', out);
		for (int column = 0; column < frame->columns; column++)
			put(frame->cells[row][column].character, out);
		fputs("|\n", out);
	}
}

void preview_print(const struct frame *frame, bool wants_pixels, FILE *out)
{
	(wants_pixels ? print_pixels : print_text)(frame, out);
	fputc('\n', out);
}
