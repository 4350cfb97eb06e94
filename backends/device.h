/* What every backend and keypad needs to open its device. */
#pragma once

#include <stddef.h>

#include "protocol/reason.h"

/* Returns zeroed memory to free(), or NULL with a reason. */
void *device_allocate(size_t size, struct reason *why);

/* Returns a descriptor, or -1 with errno and a reason. `if_missing` is the remedy for ENOENT. */
int device_open(const char *path, int flags, const char *if_missing, struct reason *why);

/* Closes it unless it is -1, and makes it so. */
void device_close(int *descriptor);
