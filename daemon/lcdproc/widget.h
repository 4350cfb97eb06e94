/* The things on a screen. Each is hidden until it is first set. */
#pragma once

#include "daemon/drawing/palette.h"
#include "daemon/lcdproc/icon.h"
#include "daemon/lcdproc/label.h"
#include "daemon/support/table.h"

enum {
	WIDGETS_MAX = 4096,
	FRAME_DEPTH_MAX = 8,
	EXTENT_MAX = 100000, /* A larger coordinate, length or speed counts as this. */
	PROMILLE_FULL = 1000,
};

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
	WIDGET_NUM,
};

/* A rectangle through which something larger may scroll. */
struct viewport {
	struct rect area;
	int width, height; /* Of what is in a frame. */
	char direction;	   /* 'h', 'v' or 'm'. */
	int speed;
};

struct lcdproc_screen;

struct widget {
	struct table_entry entry;
	struct list link;
	enum widget_type type;
	bool is_set;
	int depth;	      /* How many frames it is in. */
	struct viewport view; /* Only a frame or a scroller uses more than its area. */
	struct label text;    /* For a pbar, the label before the bar. */
	union {
		struct {
			int value; /* A bar's pixels, a pbar's promille, a num's digit. */
			struct label end_text;
		};
		struct icon icon;
		struct list children;
	};
	char id[];
};

/* `frame` is NULL, or a frame on that screen. Returns NULL with the reason. */
struct widget *widget_new(struct lcdproc_screen *screen, struct span id, enum widget_type type,
			  struct widget *frame, struct reason *why);

/* What is in a frame goes with it. */
void widget_free(struct widget *widget, struct lcdproc_screen *screen);

/*
 * Draws the widgets of a screen or a frame, whose view has scrolled since `start_ms`. What moves
 * within it counts only the time for which the screen has shown, so it resumes at each turn.
 */
void widgets_draw(const struct list *widgets, const struct viewport *view,
		  const struct canvas *canvas, int64_t start_ms);
