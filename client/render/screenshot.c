#include "client/render/screenshot.h"

#include <math.h>
#include <stdlib.h>

/* Lengths are in dots. These are how far each part reaches beyond the grid. */
enum { GLASS_MARGIN = 4, BEZEL_MARGIN = 9, BOARD_MARGIN_X = 17, BOARD_MARGIN_Y = 15 };
enum { HOLE_INSET = 4, PAD_COUNT = 16, PAD_PITCH = 4, PADS_START = 11, PAD_INSET = 3 };

struct colour {
	double red, green, blue;
};

static const struct colour white = { 255, 255, 255 }, black = { 0, 0, 0 };
static const struct colour board = { 22, 104, 66 }, gold = { 214, 184, 106 };
static const struct colour bezel = { 24, 25, 27 }, dark_dot = { 16, 30, 14 };
static const struct colour lights[] = {
	[LIGHT_OFF] = { 98, 116, 70 },	  [LIGHT_RED] = { 244, 84, 68 },
	[LIGHT_GREEN] = { 84, 220, 100 }, [LIGHT_YELLOW] = { 240, 212, 72 },
	[LIGHT_BLUE] = { 88, 148, 255 },  [LIGHT_MAGENTA] = { 228, 108, 224 },
	[LIGHT_CYAN] = { 84, 218, 226 },  [LIGHT_ON] = { 164, 206, 44 },
};

/* One pixel being painted, from the bottom layer up. */
struct painter {
	const struct frame *frame;
	int scale;
	double half_width, half_height; /* Of the grid. */
	double x, y;			/* From the middle of the module. */
	struct colour colour;
	double opacity;
};

static double clamp(double share)
{
	return fmin(fmax(share, 0), 1);
}

static void paint(struct painter *painter, struct colour colour, double share)
{
	painter->colour.red += (colour.red - painter->colour.red) * share;
	painter->colour.green += (colour.green - painter->colour.green) * share;
	painter->colour.blue += (colour.blue - painter->colour.blue) * share;
}

/* How much of the pixel a shape covers, if its edge is that far away. Inside is negative. */
static double coverage(const struct painter *painter, double distance)
{
	return clamp(0.5 - distance * painter->scale);
}

/* To the edge of a box with round corners, which has those margins around the grid. */
static double distance_to_box(const struct painter *painter, int margin_x, int margin_y,
			      double radius)
{
	const double x = fabs(painter->x) - (painter->half_width + margin_x - radius);
	const double y = fabs(painter->y) - (painter->half_height + margin_y - radius);

	return (x > 0 && y > 0 ? hypot(x, y) : fmax(x, y)) - radius;
}

static void drill(struct painter *painter, double distance, double ring_radius, double hole_radius)
{
	paint(painter, gold, coverage(painter, distance - ring_radius));
	painter->opacity *= 1 - coverage(painter, distance - hole_radius);
}

static void paint_board(struct painter *painter)
{
	const double right = painter->half_width + BOARD_MARGIN_X;
	const double bottom = painter->half_height + BOARD_MARGIN_Y;
	const double edge = distance_to_box(painter, BOARD_MARGIN_X, BOARD_MARGIN_Y, 2);
	const double along = painter->x + right - PADS_START;
	const double pad = fmin(fmax(round(along / PAD_PITCH), 0), PAD_COUNT - 1);

	painter->colour = board;
	painter->opacity = coverage(painter, edge);
	paint(painter, black, 0.25 * clamp(1 + edge / 0.6));
	drill(painter,
	      hypot(fabs(painter->x) - right + HOLE_INSET, fabs(painter->y) - bottom + HOLE_INSET),
	      2.8, 1.8);
	if (pad * PAD_PITCH + PADS_START < 2 * right - PADS_START)
		drill(painter, hypot(along - pad * PAD_PITCH, painter->y + bottom - PAD_INSET), 1.4,
		      0.7);
}

static void paint_bezel(struct painter *painter)
{
	const double edge = distance_to_box(painter, BEZEL_MARGIN, BEZEL_MARGIN, 1.5);
	const double inside = coverage(painter, edge);
	const double gleam = 0.5 - 0.5 * painter->y / (painter->half_height + BEZEL_MARGIN);

	paint(painter, black, 0.4 * clamp(1 - edge / 1.5));
	paint(painter, bezel, inside);
	paint(painter, white, inside * gleam * (0.07 + 0.2 * clamp(1 + edge / 0.7)));
}

/* The dot at a point. The last part of each pitch is the gap between dots. */
static enum dot dot_at(const struct painter *painter, double x, double y)
{
	const double gap = painter->scale < 4 ? 0 : fmax(1.0 / painter->scale, 0.1);

	x += painter->half_width;
	y += painter->half_height;
	if (x - floor(x) > 1 - gap || y - floor(y) > 1 - gap)
		return DOT_NONE;
	return frame_dot(painter->frame, (int)floor(x), (int)floor(y));
}

static void paint_glass(struct painter *painter)
{
	static const double darkness[] = { [DOT_NONE] = 0, [DOT_CLEAR] = 0.09, [DOT_DARK] = 0.93 };
	const double edge = distance_to_box(painter, GLASS_MARGIN, GLASS_MARGIN, 1.5);
	const double inside = coverage(painter, edge);
	const double across = painter->x / (painter->half_width + GLASS_MARGIN);
	const double down = painter->y / (painter->half_height + GLASS_MARGIN);

	paint(painter, lights[painter->frame->light], inside);
	paint(painter, dark_dot, inside * 0.06 * (across * across + down * down));
	paint(painter, black, inside * 0.4 * pow(clamp(1 + edge / 2), 2));
	/* The dots float above the backlight, and cast a shadow on it. */
	if (dot_at(painter, painter->x - 0.3, painter->y - 0.3) == DOT_DARK)
		paint(painter, dark_dot, 0.16);
	paint(painter, dark_dot, darkness[dot_at(painter, painter->x, painter->y)]);
}

static void paint_pixel(struct painter *painter, uint8_t pixel[SCREENSHOT_CHANNELS])
{
	paint_board(painter);
	paint_bezel(painter);
	paint_glass(painter);
	pixel[0] = (uint8_t)lround(painter->colour.red);
	pixel[1] = (uint8_t)lround(painter->colour.green);
	pixel[2] = (uint8_t)lround(painter->colour.blue);
	pixel[3] = (uint8_t)lround(UINT8_MAX * painter->opacity);
}

struct screenshot screenshot_paint(const struct frame *frame, int scale)
{
	struct painter painter = { .frame = frame,
				   .scale = scale,
				   .half_width = frame_width(frame) / 2.0,
				   .half_height = frame_height(frame) / 2.0 };
	struct screenshot screenshot = { .width = (frame_width(frame) + 2 * BOARD_MARGIN_X) * scale,
					 .height = (frame_height(frame) + 2 * BOARD_MARGIN_Y) *
						   scale };
	uint8_t *pixel =
		calloc((size_t)screenshot.width * (size_t)screenshot.height, SCREENSHOT_CHANNELS);

	screenshot.pixels = pixel;
	for (int y = 0; screenshot.pixels && y < screenshot.height; y++) {
		for (int x = 0; x < screenshot.width; x++, pixel += SCREENSHOT_CHANNELS) {
			painter.x = (x + 0.5 - screenshot.width / 2.0) / scale;
			painter.y = (y + 0.5 - screenshot.height / 2.0) / scale;
			paint_pixel(&painter, pixel);
		}
	}
	return screenshot;
}
