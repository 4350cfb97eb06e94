/* Finds key presses in the bytes that a serial module sends. It has no clock of its own. */
#pragma once

#include <stddef.h>

#include "backends/key_presses.h"

enum { NO_KEY_PREFIX = 0 };

struct key_format {
	uint8_t prefix; /* The byte before each code, or NO_KEY_PREFIX. */
	bool is_polled; /* A code answers a poll, so it is repeated while its key is held. */
	const struct key_map *usual_map; /* NULL if the module has no keys. */
};

/* Set the first two members, and zero the rest. */
struct key_reader {
	const struct key_format *format;
	const struct key_map *map;

	bool follows_prefix;
	uint8_t last_code;
	int stray_bytes;  /* No part of any key. Counted since their last pause. */
	int64_t stray_ns; /* When the last one came. */
};

/* Random bytes soon spell a key. So keys that come among many stray bytes are dropped. */
void key_reader_take(struct key_reader *reader, const uint8_t *bytes, size_t count, int64_t now_ns,
		     struct key_presses *presses);
