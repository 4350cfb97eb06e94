/* A picture painted as the module looks: board, bezel, backlight and dots. */
#pragma once

#include "client/picture.h"

enum { PHOTO_CHANNELS = 4 }; /* Red, green, blue and alpha. */

struct photo {
	int width, height;
	uint8_t *pixels; /* For the caller to free. NULL without memory. */
};

/* `scale` is the distance between dots, in the photo's pixels. */
struct photo photo_take(const struct picture *picture, int scale);
