/* What every unit test includes: cmocka, with the headers it needs first, and seeded dice. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#define assert_contains(text, part)                                             \
	do {                                                                    \
		if (!strstr((text), (part)))                                    \
			fail_msg("\"%s\" does not say \"%s\"", (text), (part)); \
	} while (0)

struct dice {
	uint64_t state; /* Any seed will do. */
};

/* Returns 0 to sides - 1, the same on every machine. */
static inline uint32_t dice_roll(struct dice *dice, uint32_t sides)
{
	dice->state = dice->state * 6364136223846793005U + 1442695040888963407U;
	return (uint32_t)(dice->state >> 33) % sides;
}
