/* What one controller is known to hold, so that only changes are sent. */
#pragma once

#include <stdint.h>

#include "backends/hd44780/image.h"
#include "backends/hd44780/instruction.h"

/* A location is a DDRAM address, or CGRAM_START plus a CGRAM address. */
enum { CGRAM_START = DDRAM_ADDRESSES, LOCATIONS = CGRAM_START + CGRAM_SIZE, UNKNOWN = -1 };

struct shadow {
	int16_t memory[LOCATIONS]; /* Each a byte, or UNKNOWN. */
	int counter;		   /* The location that data would go to, or UNKNOWN. */
	int cursor;		   /* A cursor_style, or UNKNOWN. */
};

/* As Clear Display leaves a controller. Not every clone moves its counter, so that is unknown. */
static inline void shadow_clear(struct shadow *shadow)
{
	for (int address = 0; address < CGRAM_START; address++)
		shadow->memory[address] = BLANK_CODE;
	shadow->counter = UNKNOWN;
}

/* As start-up leaves a controller: cleared, with noise in CGRAM. */
static inline void shadow_reset(struct shadow *shadow)
{
	shadow_clear(shadow);
	for (int location = CGRAM_START; location < LOCATIONS; location++)
		shadow->memory[location] = UNKNOWN;
	shadow->cursor = CURSOR_OFF;
}
