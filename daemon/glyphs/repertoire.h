/* What one ROM and the font can show between them, indexed for the allocator. */
#pragma once

#include <stddef.h>

#include "backends/hd44780/charset/rom.h"
#include "backends/hd44780/image.h"

enum { NO_CODE = 0, REPLACEMENT_CODE = '?' };
enum { ASCII_COUNT = 0x80, ROM_CODE_COUNT = 0x100 - FIRST_ROM_CODE };
enum { RECENT_LOOKS = 127 }; /* A prime, since alphabets start at multiples of 32. */

/* How a character shows. */
struct look {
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
	struct look recent[RECENT_LOOKS];
};

void repertoire_init(struct repertoire *repertoire, enum rom rom, int cell_height);

/* Takes any value. */
struct look repertoire_look(const struct repertoire *repertoire, uint32_t character);

/* The same, and remembers the answer, which makes both quick while the character is in use. */
struct look repertoire_recall(struct repertoire *repertoire, uint32_t character);

/* The lowest ROM code that has exactly these pixels, or NO_CODE. A blank is always a space. */
uint8_t repertoire_find(const struct repertoire *repertoire, bitmap_t bitmap);

/* The ROM code that differs in the fewest pixels, and in how many. */
uint8_t repertoire_nearest(const struct repertoire *repertoire, bitmap_t bitmap, int *distance);
