/* The file that holds the secret which clients send with `auth`. */
#pragma once

#include "protocol/reason.h"

enum { TOKEN_LENGTH_MAX = 256 };

/* The token is empty if `path` is. */
bool token_read(const char *path, char token[TOKEN_LENGTH_MAX + 1], struct reason *why);
