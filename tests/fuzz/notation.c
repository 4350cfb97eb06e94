/* Whatever is read as a glyph has five bits a row, and reads the same when written out in hex. */
#include <stdio.h>
#include <string.h>

#include "protocol/notation.h"
#include "tests/fuzz/fuzz.h"

static void check(struct span text, enum notation_base base, int height)
{
	char hex[NOTATION_ROWS_MAX * sizeof "0x1F,"] = "";
	uint8_t rows[NOTATION_ROWS_MAX];
	uint8_t again[NOTATION_ROWS_MAX];
	struct reason why = { "" };

	if (!notation_parse(text, base, height, rows, &why)) {
		require(why.text[0]);
		return;
	}
	for (int row = 0; row < height; row++) {
		require(rows[row] <= 0x1F);
		snprintf(strchr(hex, '\0'), sizeof "0x1F,", "0x%02X,", rows[row]);
	}
	require(notation_parse(span_of(hex), NOTATION_HEX, height, again, &why));
	require(memcmp(rows, again, (size_t)height) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct span text = { (const char *)data, size };

	check(text, NOTATION_HEX, 8);
	check(text, NOTATION_HEX, NOTATION_ROWS_MAX);
	check(text, NOTATION_DECIMAL, 8);
	check(text, NOTATION_DECIMAL, NOTATION_ROWS_MAX);
	return 0;
}
