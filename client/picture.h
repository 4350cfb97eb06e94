/* What the display shows, as a `frame` event tells it. Everything here counts from 0. */
#pragma once

#include <stdint.h>

#include "protocol/reason.h"

enum { PICTURE_COLUMNS_MAX = 80, PICTURE_ROWS_MAX = 4, TILE_WIDTH = 5, TILE_HEIGHT_MAX = 11 };
enum { NO_CHARACTER = 0x2592 }; /* ▒ stands for a glyph that is no character. */

enum light {
	LIGHT_OFF,
	LIGHT_RED,
	LIGHT_GREEN,
	LIGHT_YELLOW,
	LIGHT_BLUE,
	LIGHT_MAGENTA,
	LIGHT_CYAN,
	LIGHT_ON
};
enum caret { CARET_OFF, CARET_UNDERLINE, CARET_BLOCK };

struct tile {
	uint32_t character; /* Never a control. */
	enum caret caret;
	uint8_t rows[TILE_HEIGHT_MAX]; /* Bit 4 is the left pixel. */
};

struct picture {
	int columns, rows, tile_height;
	bool is_reachable;
	enum light light;
	struct tile tiles[PICTURE_ROWS_MAX][PICTURE_COLUMNS_MAX];
};

bool picture_parse(struct picture *picture, const char *event, struct reason *why);

/* The glass is a grid of dots, in which one row and one column between tiles have no pixels. */
enum dot { DOT_NONE, DOT_CLEAR, DOT_DARK };

int picture_width(const struct picture *picture);
int picture_height(const struct picture *picture);

/* With the cursor. Outside the grid it is DOT_NONE. */
enum dot picture_dot(const struct picture *picture, int x, int y);
