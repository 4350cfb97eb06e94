#include "daemon/lcdproc/icon.h"

#include "daemon/drawing/text.h"
#include "daemon/glyphs/builtin.h"

static const struct {
	char name[sizeof "SELECTOR_AT_RIGHT"], glyph[sizeof "selector_right"];
} icons[] = {
	{ "BLOCK_FILLED", "block" },
	{ "HEART_OPEN", "heart_open" },
	{ "HEART_FILLED", "heart" },
	{ "ARROW_UP", "arrow_up" },
	{ "ARROW_DOWN", "arrow_down" },
	{ "ARROW_LEFT", "arrow_left" },
	{ "ARROW_RIGHT", "arrow_right" },
	{ "CHECKBOX_OFF", "checkbox_off" },
	{ "CHECKBOX_ON", "checkbox_on" },
	{ "CHECKBOX_GRAY", "checkbox_gray" },
	{ "SELECTOR_AT_LEFT", "selector_left" },
	{ "SELECTOR_AT_RIGHT", "selector_right" },
	{ "ELLIPSIS", "ellipsis" },
	{ "STOP", "stop" },
	{ "PAUSE", "pause" },
	{ "PLAY", "play" },
	{ "PLAYR", "play_reverse" },
	{ "FF", "forward" },
	{ "FR", "rewind" },
	{ "NEXT", "next" },
	{ "PREV", "previous" },
	{ "REC", "record" },
};

bool icon_find(struct span name, bool (*matches)(struct span, const char *), struct icon *icon)
{
	for (size_t i = 0; i < COUNT_OF(icons); i++)
		if (matches(name, icons[i].name))
			return builtin_find(span_of(icons[i].glyph), &icon->bitmap);
	return false;
}

void icon_draw(const struct icon *icon, struct canvas canvas, int column, int row)
{
	canvas.palette = icon->palette;
	if (icon->palette)
		symbol_draw(icon->symbol, &canvas, column, row);
	else
		canvas_put(&canvas, column, row,
			   (struct cell){ .kind = CELL_GLYPH, .bitmap = icon->bitmap });
}
