#include "daemon/glyphs/builtin.h"

#include "backends/hd44780/charset/sheet.h"

enum { ICONS_ACROSS = 5, NAME_SIZE = 15, ICON_PITCH = 3 };

/* Icons side by side under their names, three drawings apart to leave the names room. */
struct icon_strip {
	char names[ICONS_ACROSS][NAME_SIZE];
	char rows[CELL_HEIGHT_5X8][STRIP_WIDTH];
};

static const struct icon_strip strips[] = {
#include "daemon/glyphs/builtin.inc"
};

const char *builtin_name(size_t index)
{
	const char *name;

	if (index >= COUNT_OF(strips) * ICONS_ACROSS)
		return NULL;
	name = strips[index / ICONS_ACROSS].names[index % ICONS_ACROSS];
	return *name ? name : NULL;
}

bool builtin_find(struct span name, bitmap_t *bitmap)
{
	const char *candidate;

	for (size_t i = 0; (candidate = builtin_name(i)); i++) {
		if (span_equals(name, candidate)) {
			*bitmap = sheet_read(strips[i / ICONS_ACROSS].rows, CELL_HEIGHT_5X8,
					     i % ICONS_ACROSS * ICON_PITCH);
			return true;
		}
	}
	return false;
}
