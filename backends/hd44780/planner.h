/*
 * The cheapest writes from what the controllers hold to a new image.
 *
 * After every single write, a cell shows its old picture, its new one, or briefly a blank; never a
 * glyph that is meant for another. Only a cell that keeps its slot sees that slot being reloaded. A
 * cell whose code stays the same is never blanked.
 */
#pragma once

#include "backends/hd44780/write_list.h"

struct planner {
	const struct geometry *geometry;
	bool counter_wraps;
	int clear_cost;	   /* How many writes take as long as one Clear Display; 0 never uses it. */
	bool is_repairing; /* From planner_distrust() until the next plan. */
	bool is_display_off; /* Change it through planner_switch_display(). */
	struct shadow shadows[CONTROLLERS_MAX];
};

/* Controllers take turns, so that one is written while the others are busy. */
struct plan {
	int count;
	struct step steps[CONTROLLERS_MAX * (WRITE_LIST_STEPS_MAX + 2)];
};

/* Afterwards the shadows are as they will be once the plan has been sent. */
void planner_plan(struct planner *planner, const struct image *image, struct plan *plan);

/* The next plan switches the display on or off. While it is off, plans still keep it current. */
void planner_switch_display(struct planner *planner, bool is_off);

/*
 * For a repair: marks the next `budget` bytes that the image uses as unknown, so that its next plan
 * writes them again. Start with a `position` of 0. Returns the next position, or 0 after the last.
 */
int planner_distrust(struct planner *planner, const struct image *image, int position, int budget);
