#include "backends/key_map.h"

#include <stddef.h>

const struct key_map *key_map_choose(const struct key_map *configured, const struct key_map *usual)
{
	return configured->is_off || configured->count > 0 || !usual ? configured : usual;
}

const char *key_map_find(const struct key_map *map, uint8_t code)
{
	for (int i = 0; !map->is_off && i < map->count; i++)
		if (map->bindings[i].code == code)
			return map->bindings[i].key;
	return NULL;
}

bool key_map_check(const struct key_map *map, struct reason *why)
{
	for (int i = 0; i < map->count; i++)
		for (int j = 0; j < i; j++)
			if (map->bindings[j].code == map->bindings[i].code)
				return refuse(why, "key %s has the same code as key %s",
					      map->bindings[i].key, map->bindings[j].key);
	return true;
}
