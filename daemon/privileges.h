/* What the process itself may do. */
#pragma once

#include "protocol/reason.h"

/* Becomes that user, with that user's groups, for good. An empty name changes nothing. */
bool privileges_drop(const char *user, struct reason *why);

/* Raises the soft limit of open files to that many, or as near as the hard limit allows. */
void privileges_allow_files(unsigned count);
