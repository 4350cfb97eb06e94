/* FNV-1a. It tells texts apart cheaply, and is no defence against texts made to collide. */
#pragma once

#include <stdint.h>

#include "protocol/span.h"

#define HASH_OF_NOTHING UINT64_C(14695981039346656037)

static inline uint64_t hash_add(uint64_t hash, struct span bytes)
{
	for (size_t i = 0; i < bytes.length; i++)
		hash = (hash ^ (uint8_t)bytes.bytes[i]) * UINT64_C(1099511628211);
	return hash;
}

static inline uint64_t hash_of(struct span bytes)
{
	return hash_add(HASH_OF_NOTHING, bytes);
}
