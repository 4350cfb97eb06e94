/* The file that holds a server's token. */
#pragma once

#include "protocol/reason.h"

enum { TOKEN_SIZE = 257 };

/* A NULL path means $LCDMUX_TOKEN_FILE. If that names no file either, the token is left empty. */
bool token_read(const char *given_path, char token[TOKEN_SIZE], struct reason *why);
