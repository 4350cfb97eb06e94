/* Keeps an image on a module's glass, through any backend. Its calls block while the bus works. */
#pragma once

#include "backends/backend.h"
#include "backends/hd44780/planner.h"

enum repair_stage { REPAIR_BUS, REPAIR_POWER, REPAIR_MODE, REPAIR_MEMORY };

struct driver {
	const struct module_options *options;
	struct backend *backend;
	struct planner planner;
	struct image image; /* The last one drawn. */
	enum repair_stage repair_stage;
	int repair_position;
	int32_t busy_ns; /* What the last write needed after it. */
	uint64_t writes; /* Instructions and data, since driver_init(). */
};

/* Borrows the options and the backend. */
void driver_init(struct driver *driver, const struct module_options *options,
		 struct backend *backend);

/* Initialises the module from any state, and clears it. It comes first, and after any failure. */
bool driver_start(struct driver *driver, enum backlight backlight, struct reason *why);

bool driver_draw(struct driver *driver, const struct image *image, struct reason *why);

/*
 * Does the next slice of a repair, which sends everything again without disturbing the picture. A
 * slice takes up to about 10 ms, and images may be drawn between slices. The next one should follow
 * after `rest_ns`; that is 0 once the repair is complete.
 */
bool driver_repair(struct driver *driver, int64_t *rest_ns, struct reason *why);

/* What the backend sees on the glass, or if it cannot look, the last image drawn. */
void driver_render(const struct driver *driver, struct framebuffer *glass);
