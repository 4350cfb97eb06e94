/* Decides what a line is: a direct command, an LCDproc one, or not for us at all. */
#pragma once

#include "daemon/sessions/pool.h"

/* Its context is the struct daemon. */
extern const struct interpreter command_interpreter;
