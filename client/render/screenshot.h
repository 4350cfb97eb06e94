/* A frame painted as the module looks: board, bezel, backlight and dots. */
#pragma once

#include "client/render/frame.h"

enum { SCREENSHOT_CHANNELS = 4 }; /* Red, green, blue and alpha. */

struct screenshot {
	int width, height;
	uint8_t *pixels; /* For the caller to free. NULL without memory. */
};

/* `scale` is the distance between dots, in the screenshot's pixels. */
struct screenshot screenshot_paint(const struct frame *frame, int scale);
