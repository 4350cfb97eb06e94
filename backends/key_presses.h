/* Presses of the keys that belong to a display device. */
#pragma once

#include <stdint.h>

#include "backends/options.h"

enum { KEY_PRESSES_MAX = 32 };

/* The keys' names, oldest first. Zeroed, it is empty. */
struct key_presses {
	int count;
	char keys[KEY_PRESSES_MAX][KEY_NAME_SIZE];
};

/* A press that finds the list full is dropped: no hand is that quick, so it is noise. */
void key_presses_add(struct key_presses *presses, const char *key);

/* For buttons that are polled. Bit N stands for button N. Zeroed, no button is held. */
struct debouncer {
	uint32_t last_reading, held;
};

/* Takes one reading of the buttons that are down, and returns those that count as newly pressed. */
uint32_t debouncer_take(struct debouncer *debouncer, uint32_t reading);
