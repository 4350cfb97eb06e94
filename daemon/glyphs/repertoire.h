/* What one ROM and the font can show between them, indexed for the allocator. */
#pragma once

#include <stddef.h>

#include "backends/hd44780/charset/rom.h"
#include "backends/hd44780/image.h"

enum { NO_CODE = 0, REPLACEMENT_CODE = '?' };
enum { ASCII_COUNT = 0x80, ROM_CODE_COUNT = 0x100 - FIRST_ROM_CODE };
enum { RECENT_APPEARANCES = 127 }; /* A prime, so that two alphabets do not collide throughout. */

/* How a character shows. */
struct appearance {
	bitmap_t bitmap;
	uint32_t character;
	bool is_faithful; /* False if it shows as a plainer character, or as the replacement. */
	bool needs_slot;
	uint8_t code; /* In ROM. If it needs a slot, what stands in without one, or NO_CODE. */
};

struct repertoire {
	enum rom rom;
	int cell_height;
	uint8_t ascii[ASCII_COUNT]; /* The ROM code, or NO_CODE for what needs a slot. */
	size_t shape_count;
	uint64_t shapes[ROM_CODE_COUNT]; /* Sorted. Each is a bitmap, above eight bits of code. */
	struct appearance recent[RECENT_APPEARANCES];
};

void repertoire_init(struct repertoire *repertoire, enum rom rom, int cell_height);

/* Any value may be given; what is no character shows as the replacement. */
struct appearance repertoire_appearance(const struct repertoire *repertoire, uint32_t character);

/* The same, and remembers the answer, which makes both quick while the character is in use. */
struct appearance repertoire_recall(struct repertoire *repertoire, uint32_t character);

/* The lowest ROM code that has exactly these pixels, or NO_CODE. A blank is always a space. */
uint8_t repertoire_find(const struct repertoire *repertoire, bitmap_t bitmap);

/* The ROM code that differs in the fewest pixels, and in how many. */
uint8_t repertoire_nearest(const struct repertoire *repertoire, bitmap_t bitmap, int *distance);
