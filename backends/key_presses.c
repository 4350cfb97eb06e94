#include "backends/key_presses.h"

#include <stdio.h>

void key_presses_add(struct key_presses *presses, const char *key)
{
	if (presses->count < KEY_PRESSES_MAX)
		snprintf(presses->keys[presses->count++], KEY_NAME_SIZE, "%s", key);
}

/* A button has stopped bouncing when two readings in a row agree. */
uint32_t debouncer_take(struct debouncer *debouncer, uint32_t reading)
{
	const uint32_t steady = ~(reading ^ debouncer->last_reading);
	const uint32_t pressed = steady & reading & ~debouncer->held;

	debouncer->last_reading = reading;
	debouncer->held = (reading & steady) | (debouncer->held & ~steady);
	return pressed;
}
