/* Text that fills the display and is never edited: an alert, the welcome, the test pattern. */
#pragma once

#include "daemon/scene/ink.h"
#include "daemon/scene/scene.h"

enum { OVERLAYS_MAX = 64, POSTER_PAGE_MS_MAX = 3000 };

enum poster_layout {
	POSTER_PROSE, /* Wrapped at blanks. What does not fit goes on further pages. */
	POSTER_ROWS,  /* Each row as it is, cut at the edge. */
};

/* Copies the text. The poster is in no scene; it may serve as a scene's welcome. */
struct screen *poster_new(struct scene *scene, struct inks text, enum poster_layout layout,
			  struct account *account, struct reason *why);
void poster_free(struct screen *screen);

/* Covers the display until `end_ms`, and then frees itself. */
bool poster_show(struct scene *scene, struct inks text, enum poster_layout layout, int64_t now_ms,
		 int64_t end_ms, struct account *account, struct reason *why);

/* Frees the overlays that end by that time: with NEVER, all. */
void poster_dismiss(struct scene *scene, int64_t end_ms);
