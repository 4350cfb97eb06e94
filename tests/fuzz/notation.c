/* Whatever is read as a glyph has five bits a row, and reads the same in other notations. */
#include <stdio.h>
#include <string.h>

#include "protocol/notation.h"
#include "tests/fuzz/fuzz.h"

enum { WRITTEN_SIZE = 64 + NOTATION_ROWS_MAX * sizeof "  - 31 # a row\n" };

static void require_same(const char *written, const struct glyph_rows *glyph)
{
	struct glyph_rows again;
	struct reason why;

	require(notation_read(span_of(written), NOTATION_AUTO, NOTATION_ANY_HEIGHT, &again, &why));
	require(again.count == glyph->count && !again.is_ambiguous);
	require(memcmp(again.rows, glyph->rows, sizeof again.rows) == 0);
}

static void check_written_forms(const struct glyph_rows *glyph)
{
	char hex[WRITTEN_SIZE] = "", array[WRITTEN_SIZE] = "byte g[] = {", yaml[WRITTEN_SIZE] = "";

	for (int row = 0; row < glyph->count; row++) {
		const unsigned pixels = glyph->rows[row];

		require(pixels <= 0x1F);
		snprintf(strchr(hex, '\0'), sizeof "0x1F,", "0x%02X,", pixels);
		snprintf(strchr(array, '\0'), sizeof "31,", "%u,", pixels);
		snprintf(strchr(yaml, '\0'), sizeof "  - 31 # a row\n", "  - %u # a row\n", pixels);
	}
	require_same(hex, glyph);
	require_same(array, glyph);
	require_same(yaml, glyph);
}

/* Saying -hex, as the warning suggests, must keep the pixels. */
static void check_ambiguous(struct span text, int height, const struct glyph_rows *glyph)
{
	struct glyph_rows forced;
	struct reason why;

	require(!glyph->is_decimal);
	require(notation_read(text, NOTATION_HEX, height, &forced, &why));
	require(memcmp(forced.rows, glyph->rows, sizeof forced.rows) == 0);
}

static void check(struct span text, enum notation_base base, int height)
{
	struct glyph_rows glyph;
	struct reason why = { "" };

	if (!notation_read(text, base, height, &glyph, &why)) {
		require(why.text[0]);
		for (const char *byte = why.text; *byte; byte++)
			require(*byte >= ' ' && *byte <= '~');
		return;
	}
	check_written_forms(&glyph);
	if (glyph.is_ambiguous)
		check_ambiguous(text, height, &glyph);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct span text = { (const char *)data, size };

	check(text, NOTATION_AUTO, 8);
	check(text, NOTATION_AUTO, NOTATION_ANY_HEIGHT);
	check(text, NOTATION_HEX, NOTATION_ROWS_MAX);
	check(text, NOTATION_DECIMAL, 8);
	return 0;
}
