/* The glyphs that every client can name. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "backends/hd44780/bitmap.h"
#include "protocol/span.h"

bool builtin_find(struct span name, bitmap_t *bitmap);

/* The glyph that pictures an emoji or a like sign, as "lock" does U+1F512. */
bool builtin_find_emoji(uint32_t character, bitmap_t *bitmap);

/* For listing them. Returns NULL past the last one. */
const char *builtin_name(size_t index);
