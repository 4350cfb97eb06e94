/*
 * Rations the changes of a light whose module writes each new setting to EEPROM, which lasts about
 * 100,000 writes. Changes at a human pace pass at once. A light that blinks or fades is held until
 * it stands still, and one that changes all day long is followed only twice an hour.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A setting is any number, but this one means darkness. The guard never holds a light dark. */
enum { SETTING_DARK = 0 };

/* Zeroed, it lets the first setting pass. */
struct eeprom_guard {
	uint32_t granted;  /* The setting that the module should have now. */
	uint32_t wanted;   /* The last one asked for. */
	int64_t wanted_ns; /* When that changed. */
	int quick_changes; /* How often it has changed since it last stood still. */
	int64_t repaid_ns; /* When the allowance will have made up for all writes so far. */
};

/* Returns the setting to give the module. While that is another, ask again from time to time. */
uint32_t eeprom_guard_ask(struct eeprom_guard *guard, uint32_t setting, int64_t now_ns);

/* The byte for a contrast or brightness, which these modules take from 0 to 255. */
static inline uint8_t level_from_percent(int percent)
{
	return (uint8_t)((percent * UINT8_MAX + 50) / 100);
}
