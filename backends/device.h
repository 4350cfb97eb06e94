/* Device nodes. */
#pragma once

#include "protocol/reason.h"

/* Returns a descriptor, or -1 with errno and a fault. `if_missing` is the remedy for ENOENT. */
int device_open(const char *path, int flags, const char *if_missing, struct reason *why);

/* Closes it unless it is -1, and makes it so. */
void device_close(int *descriptor);
