/* The screens of both dialects, and whose turn it is. The time is always passed in. */
#pragma once

#include "conf/config.h"
#include "daemon/scene/canvas.h"
#include "daemon/support/list.h"

enum priority {
	PRIORITY_HIDDEN,
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT, /* These do not take turns: someone is typing. */
	PRIORITY_COUNT,
};

/* Ends with NULL. */
extern const char *const priority_names[PRIORITY_COUNT + 1];

struct screen;

/* What a kind of screen does. Only draw() is required. */
struct screen_kind {
	const char *name;
	/* The canvas starts blank, with no cursor and the backlight on. */
	void (*draw)(const struct screen *screen, const struct canvas *canvas);
	/* A blank screen takes no turn. */
	bool (*is_blank)(const struct screen *screen);
	/* Its turn begins or ends. Not called for a screen that is being removed. */
	void (*turn)(struct screen *screen, bool is_shown, int64_t now_ms);
	/* Removes what has run out, perhaps the screen itself. Returns when next, or NEVER. */
	int64_t (*expire)(struct screen *screen, int64_t now_ms);
};

/* Embedded in whatever draws it. Call scene_touch() after any change. */
struct screen {
	struct list link;
	const struct screen_kind *kind;
	struct span name; /* A client's bytes, borrowed. */
	enum priority priority;
	int duration_ms; /* 0 is the configured one. */
};

struct scene {
	const struct config *config;
	struct list screens;  /* In the order of their turns. */
	struct list overlays; /* The last one covers all else, while the turns go on beneath. */
	struct screen *current;
	struct screen *fallback; /* Shows while no screen takes a turn. */
	struct screen *welcome;	 /* Shows until anything else has. */
	struct list *last_turn;	 /* The next turn goes to a screen after this link. */
	int64_t turn_began_ms;
	bool is_held; /* The current screen keeps its turn against its equals. */

	bool is_dirty;
	void (*on_dirty)(void *context); /* Optional. Called once between two frames. */
	void *context;
};

/* The scene owns none of its screens. */
void scene_init(struct scene *scene, const struct config *config);

void scene_add(struct scene *scene, struct screen *screen);
void scene_add_overlay(struct scene *scene, struct screen *screen);
void scene_remove(struct scene *scene, struct screen *screen);

/* Adds a screen and gives it the turn now. The one that it interrupts is next after it. */
void scene_interrupt(struct scene *scene, struct screen *screen, int64_t now_ms);

void scene_touch(struct scene *scene);

/* Ends the turn now, in favour of the next or the previous screen of the same priority. */
enum direction { DIRECTION_BACK, DIRECTION_FORWARD };
void scene_step(struct scene *scene, enum direction direction, int64_t now_ms);

/* Brings `current` up to date. Returns when something runs out or a turn ends, or NEVER. */
int64_t scene_settle(struct scene *scene, int64_t now_ms);

/* Settles, then draws. Returns when the picture may next change by itself, or NEVER. */
int64_t scene_compose(struct scene *scene, int64_t now_ms, struct frame *frame);
