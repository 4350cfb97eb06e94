/* Movement by LCDproc's clock. Each function asks the canvas for a frame at the next real change.
 */
#pragma once

#include <stdbool.h>

#include "daemon/scene/canvas.h"

enum { TICK_MS = 125 };

struct motion {
	int64_t start_ms;
	int speed;  /* Above 0, ticks for each step. Below 0, steps for each tick. 0 is still. */
	int travel; /* Positions run from 0 to this. Nothing moves unless it is above 0. */
};

/* Both return the position now. Nothing moves on a canvas of which no cell shows. */

/* Starts over after the last position. */
int motion_cycle(const struct motion *motion, const struct canvas *canvas);

/* Goes to and fro, and waits `rest` more steps at each end. */
int motion_bounce(const struct motion *motion, int rest, const struct canvas *canvas);

/* `pattern` has a '#' or a '.' for each tick, and both occur. Returns whether it is '#' now. */
bool motion_blink(const char *pattern, int64_t start_ms, const struct canvas *canvas);
