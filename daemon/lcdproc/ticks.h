/* LCDproc counts time in ticks, which are eighths of a second. */
#pragma once

#include "daemon/drawing/motion.h"

enum { TICK_MS = 125 };

/* A speed above 0 is ticks for each position, and one below 0 positions for each tick. */
struct motion ticks_motion(int speed, int travel, int64_t start_ms);

/* `pattern` has a '#' or a '.' for each tick, and both occur. Returns whether it is '#' now. */
bool ticks_blink(const char *pattern, int64_t start_ms, const struct canvas *canvas);
