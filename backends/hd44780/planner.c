#include "backends/hd44780/planner.h"

#include <string.h>

/* A set of slots: bit N is slot N. */
typedef unsigned slots_t;

/* What one controller must hold; UNKNOWN where nothing shows. */
struct target {
	int16_t memory[LOCATIONS];
};

static int slot_size(const struct geometry *geometry)
{
	return CGRAM_SIZE / geometry_slots(geometry);
}

/* With the 5x10 font the chip ignores bit 0 of a code. */
static int codes_per_slot(const struct geometry *geometry)
{
	return SLOTS_MAX / geometry_slots(geometry);
}

static slots_t slot_shown_by(const struct geometry *geometry, int code)
{
	return code != UNKNOWN && code < SLOTS_MAX ? 1U << code / codes_per_slot(geometry) : 0;
}

static slots_t slot_stored_at(const struct geometry *geometry, int location)
{
	return 1U << (location - CGRAM_START) / slot_size(geometry);
}

/* Returns the code that shows the slot. */
static int target_add_glyph(struct target *target, const struct geometry *geometry, int slot,
			    bitmap_t bitmap)
{
	for (int row = 0; row < geometry->cell_height; row++)
		target->memory[CGRAM_START + slot * slot_size(geometry) + row] =
			bitmap_row(bitmap, row);
	return slot * codes_per_slot(geometry);
}

static void target_init(struct target *target, const struct geometry *geometry,
			const struct image *image, int controller)
{
	for (int location = 0; location < LOCATIONS; location++)
		target->memory[location] = UNKNOWN;
	for (int i = 0; i < geometry->segment_count; i++) {
		const struct segment *segment = &geometry->segments[i];

		for (int j = 0; segment->controller == controller && j < segment->length; j++) {
			int code = image->codes[segment->row][segment->column + j];
			const int slot = code % geometry_slots(geometry);

			if (code < FIRST_ROM_CODE)
				code = target_add_glyph(target, geometry, slot,
							image->slots[controller][slot]);
			target->memory[segment->address + j] = (int16_t)code;
		}
	}
}

static bool differs(const struct route *route, const struct target *target, int location)
{
	return target->memory[location] != UNKNOWN &&
	       target->memory[location] != route->shadow.memory[location];
}

static slots_t stale_slots(const struct route *route, const struct target *target)
{
	slots_t stale = 0;

	for (int location = CGRAM_START; location < LOCATIONS; location++)
		if (differs(route, target, location))
			stale |= slot_stored_at(route->geometry, location);
	return stale;
}

/* The slot that a cell still shows, but is to leave. It cannot be reloaded until then. */
static slots_t slot_held_by(const struct route *route, const struct target *target, int address)
{
	if (!differs(route, target, address))
		return 0;
	return slot_shown_by(route->geometry, route->shadow.memory[address]);
}

static slots_t held_slots(const struct route *route, const struct target *target)
{
	slots_t held = 0;

	for (int address = 0; address < CGRAM_START; address++)
		held |= slot_held_by(route, target, address);
	return held;
}

static void errand_init(struct errand *errand, const struct route *route)
{
	memset(errand->is_due, 0, sizeof errand->is_due);
	memcpy(errand->values, route->shadow.memory, sizeof errand->values);
}

static void load_slots(struct route *route, const struct target *target, slots_t slots)
{
	struct errand errand;

	errand_init(&errand, route);
	for (int location = CGRAM_START; location < LOCATIONS; location++) {
		if (differs(route, target, location) &&
		    slots & slot_stored_at(route->geometry, location)) {
			errand.is_due[location] = true;
			errand.values[location] = target->memory[location];
		}
	}
	route_run(route, &errand);
}

/* Writes the cells that wait for no stale slot: all of them, or only those that hold one. */
static void write_cells(struct route *route, const struct target *target, slots_t stale, bool all)
{
	struct errand errand;

	errand_init(&errand, route);
	for (int address = 0; address < CGRAM_START; address++) {
		if (differs(route, target, address) &&
		    !(stale & slot_shown_by(route->geometry, target->memory[address]))) {
			errand.is_due[address] =
				all || stale & slot_held_by(route, target, address);
			errand.values[address] = target->memory[address];
		}
	}
	route_run(route, &errand);
}

static slots_t least_held_slot(const struct route *route, const struct target *target,
			       slots_t slots)
{
	slots_t least = 0;
	int fewest = DDRAM_CELLS + 1;

	for (slots_t slot = 1; slot <= slots; slot <<= 1) {
		int holders = 0;

		for (int address = 0; address < CGRAM_START; address++)
			holders += slot_held_by(route, target, address) == slot;
		if (slots & slot && holders < fewest) {
			least = slot;
			fewest = holders;
		}
	}
	return least;
}

/* Where cells wait for each other's slots in a circle, some must step aside. */
static void blank_holders(struct route *route, const struct target *target, slots_t slot)
{
	struct errand errand;

	errand_init(&errand, route);
	for (int address = 0; address < CGRAM_START; address++) {
		if (slot_held_by(route, target, address) == slot) {
			errand.is_due[address] = true;
			errand.values[address] = BLANK_CODE;
		}
	}
	route_run(route, &errand);
}

static void reach_target(struct route *route, const struct target *target, bool cells_first)
{
	for (slots_t stale; (stale = stale_slots(route, target));) {
		const slots_t vacant = stale & ~held_slots(route, target);
		const int count = route->count;

		if (vacant)
			load_slots(route, target, vacant);
		else
			write_cells(route, target, stale, cells_first);
		if (route->count == count)
			blank_holders(route, target, least_held_slot(route, target, stale));
	}
	write_cells(route, target, 0, true);
	route_finish(route);
}

static void start_route(struct route *route, const struct planner *planner, int controller,
			const struct cursor *cursor)
{
	const struct place place = geometry_locate(planner->geometry, cursor->column, cursor->row);
	const bool has_cursor = cursor->style != CURSOR_OFF && place.controller == controller;

	route->geometry = planner->geometry;
	route->counter_wraps = planner->counter_wraps;
	route->controller = (uint8_t)controller;
	route->destination = has_cursor ? place.address : UNKNOWN;
	route->shadow = planner->shadows[controller];
	route->count = 0;
}

/* When a slot changes hands, the cells around it may be cheaper to write before or after. */
static void find_route(struct route *route, const struct planner *planner, int controller,
		       const struct image *image)
{
	struct target target;
	struct route rival;

	target_init(&target, planner->geometry, image, controller);
	start_route(route, planner, controller, &image->cursor);
	const bool changes_hands = stale_slots(route, &target) & held_slots(route, &target);

	reach_target(route, &target, false);
	if (!changes_hands)
		return;
	start_route(&rival, planner, controller, &image->cursor);
	reach_target(&rival, &target, true);
	if (rival.count < route->count)
		*route = rival;
}

static void set_cursor(struct plan *plan, struct route *route, enum cursor_style style)
{
	static const uint8_t flags[] = {
		[CURSOR_UNDERLINE] = DISPLAY_CURSOR,
		[CURSOR_BLOCK] = DISPLAY_BLINK,
	};

	if (route->shadow.cursor == (int)style)
		return;
	route->shadow.cursor = (int)style;
	plan->steps[plan->count++] = (struct step){
		.controller = route->controller,
		.value = DISPLAY_CONTROL | DISPLAY_ON | flags[style],
	};
}

/*
 * The cursor follows the address counter. A trip as short as one glyph's reload is over long before
 * liquid crystal responds, so only a longer one is worth the two writes that hide it.
 */
static bool must_hide_cursor(const struct route *route)
{
	return route->destination == UNKNOWN || route->count > route->geometry->cell_height + 2;
}

static void interleave(struct plan *plan, const struct route *routes, int count)
{
	for (int turn = 0, before = -1; plan->count > before; turn++) {
		before = plan->count;
		for (int i = 0; i < count; i++)
			if (turn < routes[i].count)
				plan->steps[plan->count++] = routes[i].steps[turn];
	}
}

void planner_plan(struct planner *planner, const struct image *image, struct plan *plan)
{
	const int controllers = planner->geometry->controllers;
	struct route routes[CONTROLLERS_MAX];

	plan->count = 0;
	for (int i = 0; i < controllers; i++) {
		find_route(&routes[i], planner, i, image);
		if (must_hide_cursor(&routes[i]))
			set_cursor(plan, &routes[i], CURSOR_OFF);
	}
	interleave(plan, routes, controllers);
	for (int i = 0; i < controllers; i++) {
		if (routes[i].destination != UNKNOWN)
			set_cursor(plan, &routes[i], image->cursor.style);
		planner->shadows[i] = routes[i].shadow;
	}
}

int planner_distrust(struct planner *planner, const struct image *image, int position, int budget)
{
	const int controller = position / LOCATIONS;
	struct target target;

	target_init(&target, planner->geometry, image, controller);
	for (; position / LOCATIONS == controller; position++) {
		const int location = (CGRAM_START + position) % LOCATIONS;

		if (target.memory[location] != UNKNOWN && budget-- == 0)
			break;
		planner->shadows[controller].memory[location] = UNKNOWN;
	}
	return position % (planner->geometry->controllers * LOCATIONS);
}
