/* Where something that moves is now. Each function asks the canvas for a frame at the next move. */
#pragma once

#include "daemon/drawing/canvas.h"

struct motion {
	int64_t start_ms;
	int step_ms; /* 0 is still. */
	int stride;  /* Positions for each step. */
	int travel;  /* Positions run from 0 to this. Nothing moves unless it is above 0. */
};

/* Nothing moves on a canvas of which no cell shows. */

/* Starts over after the last position, and waits `rest` more steps at the first. */
int motion_cycle(const struct motion *motion, int rest, const struct canvas *canvas);

/* Goes to and fro, and waits `rest` more steps at each end. */
int motion_bounce(const struct motion *motion, int rest, const struct canvas *canvas);
