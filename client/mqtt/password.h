/* The file that holds the password for the broker. */
#pragma once

#include "protocol/reason.h"

enum { PASSWORD_SIZE = 2048 }; /* Some brokers take a signed web token as the password. */

/* Reads the file's one line, which may hold blanks. The password is empty if `path` is. */
bool password_read(const char *path, char password[PASSWORD_SIZE], struct reason *why);
