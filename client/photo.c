#include "client/photo.h"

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
static const struct colour bezel = { 24, 25, 27 }, ink = { 16, 30, 14 };
static const struct colour lights[] = {
	[LIGHT_OFF] = { 98, 116, 70 },	  [LIGHT_RED] = { 244, 84, 68 },
	[LIGHT_GREEN] = { 84, 220, 100 }, [LIGHT_YELLOW] = { 240, 212, 72 },
	[LIGHT_BLUE] = { 88, 148, 255 },  [LIGHT_MAGENTA] = { 228, 108, 224 },
	[LIGHT_CYAN] = { 84, 218, 226 },  [LIGHT_ON] = { 164, 206, 44 },
};

/* One pixel being painted, from the bottom layer up. */
struct brush {
	const struct picture *picture;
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

static void paint(struct brush *brush, struct colour colour, double share)
{
	brush->colour.red += (colour.red - brush->colour.red) * share;
	brush->colour.green += (colour.green - brush->colour.green) * share;
	brush->colour.blue += (colour.blue - brush->colour.blue) * share;
}

/* How much of the pixel a shape covers, if its edge is that far away. Inside is negative. */
static double coverage(const struct brush *brush, double distance)
{
	return clamp(0.5 - distance * brush->scale);
}

/* To the edge of a box with round corners, which has those margins around the grid. */
static double distance_to_box(const struct brush *brush, int margin_x, int margin_y, double radius)
{
	const double x = fabs(brush->x) - (brush->half_width + margin_x - radius);
	const double y = fabs(brush->y) - (brush->half_height + margin_y - radius);

	return (x > 0 && y > 0 ? hypot(x, y) : fmax(x, y)) - radius;
}

static void drill(struct brush *brush, double distance, double ring_radius, double hole_radius)
{
	paint(brush, gold, coverage(brush, distance - ring_radius));
	brush->opacity *= 1 - coverage(brush, distance - hole_radius);
}

static void paint_board(struct brush *brush)
{
	const double right = brush->half_width + BOARD_MARGIN_X;
	const double bottom = brush->half_height + BOARD_MARGIN_Y;
	const double edge = distance_to_box(brush, BOARD_MARGIN_X, BOARD_MARGIN_Y, 2);
	const double along = brush->x + right - PADS_START;
	const double pad = fmin(fmax(round(along / PAD_PITCH), 0), PAD_COUNT - 1);

	brush->colour = board;
	brush->opacity = coverage(brush, edge);
	paint(brush, black, 0.25 * clamp(1 + edge / 0.6));
	drill(brush,
	      hypot(fabs(brush->x) - right + HOLE_INSET, fabs(brush->y) - bottom + HOLE_INSET), 2.8,
	      1.8);
	if (pad * PAD_PITCH + PADS_START < 2 * right - PADS_START)
		drill(brush, hypot(along - pad * PAD_PITCH, brush->y + bottom - PAD_INSET), 1.4,
		      0.7);
}

static void paint_bezel(struct brush *brush)
{
	const double edge = distance_to_box(brush, BEZEL_MARGIN, BEZEL_MARGIN, 1.5);
	const double inside = coverage(brush, edge);
	const double gleam = 0.5 - 0.5 * brush->y / (brush->half_height + BEZEL_MARGIN);

	paint(brush, black, 0.4 * clamp(1 - edge / 1.5));
	paint(brush, bezel, inside);
	paint(brush, white, inside * gleam * (0.07 + 0.2 * clamp(1 + edge / 0.7)));
}

/* The dot at a point. The last part of each pitch is the gap between dots. */
static enum dot dot_at(const struct brush *brush, double x, double y)
{
	const double gap = brush->scale < 4 ? 0 : fmax(1.0 / brush->scale, 0.1);

	x += brush->half_width;
	y += brush->half_height;
	if (x - floor(x) > 1 - gap || y - floor(y) > 1 - gap)
		return DOT_NONE;
	return picture_dot(brush->picture, (int)floor(x), (int)floor(y));
}

static void paint_glass(struct brush *brush)
{
	static const double darkness[] = { [DOT_NONE] = 0, [DOT_CLEAR] = 0.09, [DOT_DARK] = 0.93 };
	const double edge = distance_to_box(brush, GLASS_MARGIN, GLASS_MARGIN, 1.5);
	const double inside = coverage(brush, edge);
	const double across = brush->x / (brush->half_width + GLASS_MARGIN);
	const double down = brush->y / (brush->half_height + GLASS_MARGIN);

	paint(brush, lights[brush->picture->light], inside);
	paint(brush, ink, inside * 0.06 * (across * across + down * down));
	paint(brush, black, inside * 0.4 * pow(clamp(1 + edge / 2), 2));
	/* The dots float above the backlight, and cast a shadow on it. */
	if (dot_at(brush, brush->x - 0.3, brush->y - 0.3) == DOT_DARK)
		paint(brush, ink, 0.16);
	paint(brush, ink, darkness[dot_at(brush, brush->x, brush->y)]);
}

static void paint_pixel(struct brush *brush, uint8_t pixel[PHOTO_CHANNELS])
{
	paint_board(brush);
	paint_bezel(brush);
	paint_glass(brush);
	pixel[0] = (uint8_t)lround(brush->colour.red);
	pixel[1] = (uint8_t)lround(brush->colour.green);
	pixel[2] = (uint8_t)lround(brush->colour.blue);
	pixel[3] = (uint8_t)lround(UINT8_MAX * brush->opacity);
}

struct photo photo_take(const struct picture *picture, int scale)
{
	struct brush brush = { .picture = picture,
			       .scale = scale,
			       .half_width = picture_width(picture) / 2.0,
			       .half_height = picture_height(picture) / 2.0 };
	struct photo photo = { .width = (picture_width(picture) + 2 * BOARD_MARGIN_X) * scale,
			       .height = (picture_height(picture) + 2 * BOARD_MARGIN_Y) * scale };
	uint8_t *pixel = calloc((size_t)photo.width * (size_t)photo.height, PHOTO_CHANNELS);

	photo.pixels = pixel;
	for (int y = 0; photo.pixels && y < photo.height; y++) {
		for (int x = 0; x < photo.width; x++, pixel += PHOTO_CHANNELS) {
			brush.x = (x + 0.5 - photo.width / 2.0) / scale;
			brush.y = (y + 0.5 - photo.height / 2.0) / scale;
			paint_pixel(&brush, pixel);
		}
	}
	return photo;
}
