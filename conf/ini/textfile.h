/* A text file as people save it: UTF-8, UTF-16 or Windows-1252, with or without a mark. */
#pragma once

#include "protocol/reason.h"

enum { TEXTFILE_SIZE_MAX = 1 << 20 };

/* Returns the whole file as UTF-8 and a NUL, for the caller to free, or NULL with the reason. */
char *textfile_read(const char *path, size_t *length, struct reason *why);
