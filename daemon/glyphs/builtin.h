/* The glyphs that every client can name. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "backends/hd44780/bitmap.h"
#include "protocol/span.h"

bool builtin_find(struct span name, bitmap_t *bitmap);

/* For listing them. Returns NULL past the last one. */
const char *builtin_name(size_t index);
