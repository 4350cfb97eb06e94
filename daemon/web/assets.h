/* The files of page/, which embed.cmake builds into the program. */
#pragma once

#include <stddef.h>

struct asset {
	const char *path, *type;
	const unsigned char *bytes;
	size_t size;
};

/* Ends with a NULL path. */
extern const struct asset assets[];
