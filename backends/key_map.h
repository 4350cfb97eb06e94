/* From the code that a serial or USB module gives a key, to the key's name. */
#pragma once

#include "backends/options.h"
#include "protocol/reason.h"

/* The configured map, or `usual`, which may be NULL, where the configuration names no key. */
const struct key_map *key_map_choose(const struct key_map *configured, const struct key_map *usual);

/* Returns NULL for a code that has no name, and for any code while the map is off. */
const char *key_map_find(const struct key_map *map, uint8_t code);

/* Refuses a code that has two names. */
bool key_map_check(const struct key_map *map, struct reason *why);
