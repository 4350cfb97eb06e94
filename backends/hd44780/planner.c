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

static bool differs(const struct write_list *list, const struct target *target, int location)
{
	return target->memory[location] != UNKNOWN &&
	       target->memory[location] != list->shadow.memory[location];
}

/* The slots whose bytes differ from the target. */
static slots_t stale_slots(const struct write_list *list, const struct target *target)
{
	slots_t stale = 0;

	for (int location = CGRAM_START; location < LOCATIONS; location++)
		if (differs(list, target, location))
			stale |= slot_stored_at(list->geometry, location);
	return stale;
}

/*
 * A cell that is about to change "holds" the slot that it still shows. That slot must not be loaded
 * with a new glyph yet, or the glyph would flash up in this cell.
 */
static slots_t slot_held_by(const struct write_list *list, const struct target *target, int address)
{
	if (!differs(list, target, address))
		return 0;
	return slot_shown_by(list->geometry, list->shadow.memory[address]);
}

static slots_t held_slots(const struct write_list *list, const struct target *target)
{
	slots_t held = 0;

	for (int address = 0; address < CGRAM_START; address++)
		held |= slot_held_by(list, target, address);
	return held;
}

static void pending_init(struct pending_writes *pending, const struct write_list *list)
{
	memset(pending->is_due, 0, sizeof pending->is_due);
	memcpy(pending->values, list->shadow.memory, sizeof pending->values);
}

static void load_slots(struct write_list *list, const struct target *target, slots_t slots)
{
	struct pending_writes pending;

	pending_init(&pending, list);
	for (int location = CGRAM_START; location < LOCATIONS; location++) {
		if (differs(list, target, location) &&
		    slots & slot_stored_at(list->geometry, location)) {
			pending.is_due[location] = true;
			pending.values[location] = target->memory[location];
		}
	}
	write_list_add_pending(list, &pending);
}

/*
 * Writes cells whose new glyph, if any, is loaded already. Unless `all` is set, it writes only
 * those that free a stale slot.
 */
static void write_cells(struct write_list *list, const struct target *target, slots_t stale,
			bool all)
{
	struct pending_writes pending;

	pending_init(&pending, list);
	for (int address = 0; address < CGRAM_START; address++) {
		if (differs(list, target, address) &&
		    !(stale & slot_shown_by(list->geometry, target->memory[address]))) {
			pending.is_due[address] =
				all || stale & slot_held_by(list, target, address);
			pending.values[address] = target->memory[address];
		}
	}
	write_list_add_pending(list, &pending);
}

static slots_t least_held_slot(const struct write_list *list, const struct target *target,
			       slots_t slots)
{
	slots_t least = 0;
	int fewest = DDRAM_CELLS + 1;

	for (slots_t slot = 1; slot <= slots; slot <<= 1) {
		int holders = 0;

		for (int address = 0; address < CGRAM_START; address++)
			holders += slot_held_by(list, target, address) == slot;
		if (slots & slot && holders < fewest) {
			least = slot;
			fewest = holders;
		}
	}
	return least;
}

/* When cells wait for each other's slots in a circle, blanking one slot's holders breaks it. */
static void blank_holders(struct write_list *list, const struct target *target, slots_t slot)
{
	struct pending_writes pending;

	pending_init(&pending, list);
	for (int address = 0; address < CGRAM_START; address++) {
		if (slot_held_by(list, target, address) == slot) {
			pending.is_due[address] = true;
			pending.values[address] = BLANK_CODE;
		}
	}
	write_list_add_pending(list, &pending);
}

static void reach_target(struct write_list *list, const struct target *target, bool cells_first)
{
	for (slots_t stale; (stale = stale_slots(list, target));) {
		const slots_t vacant = stale & ~held_slots(list, target);
		const int count = list->count;

		if (vacant)
			load_slots(list, target, vacant);
		else
			write_cells(list, target, stale, cells_first);
		if (list->count == count)
			blank_holders(list, target, least_held_slot(list, target, stale));
	}
	write_cells(list, target, 0, true);
	write_list_finish(list);
}

static void start_list(struct write_list *list, const struct planner *planner, int controller,
		       const struct cursor *cursor)
{
	const struct ddram_cell cell =
		geometry_locate(planner->geometry, cursor->column, cursor->row);
	const bool has_cursor = cursor->style != CURSOR_OFF && cell.controller == controller;

	list->geometry = planner->geometry;
	list->counter_wraps = planner->counter_wraps;
	list->controller = (uint8_t)controller;
	list->destination = has_cursor ? cell.address : UNKNOWN;
	list->shadow = planner->shadows[controller];
	list->has_clear = false;
	list->count = 0;
}

/* An unknown cell may well be right already, so it counts as one that stays. */
static bool clear_blanks_what_stays(const struct shadow *shadow, const struct target *target)
{
	for (int address = 0; address < CGRAM_START; address++) {
		const int now = shadow->memory[address], wanted = target->memory[address];

		if (wanted != UNKNOWN && wanted != BLANK_CODE && (now == wanted || now == UNKNOWN))
			return true;
	}
	return false;
}

static int cost_of(const struct planner *planner, const struct write_list *list)
{
	return list->count + (list->has_clear ? planner->clear_cost - 1 : 0);
}

static void keep_cheaper(const struct planner *planner, struct write_list *best,
			 const struct write_list *other)
{
	if (cost_of(planner, other) < cost_of(planner, best))
		*best = *other;
}

static void find_cheapest_list(struct write_list *best, const struct planner *planner,
			       int controller, const struct image *image)
{
	struct target target;
	struct write_list other;

	target_init(&target, planner->geometry, image, controller);
	start_list(best, planner, controller, &image->cursor);
	const bool reloads_shown_slot = stale_slots(best, &target) & held_slots(best, &target);
	const bool may_clear = planner->clear_cost && !planner->is_repairing &&
			       !clear_blanks_what_stays(&best->shadow, &target);

	reach_target(best, &target, false);
	/* The cells that do not wait for that slot may be cheaper to write before it than after. */
	if (reloads_shown_slot) {
		start_list(&other, planner, controller, &image->cursor);
		reach_target(&other, &target, true);
		keep_cheaper(planner, best, &other);
	}
	if (may_clear) {
		start_list(&other, planner, controller, &image->cursor);
		write_list_add_clear(&other);
		reach_target(&other, &target, false);
		keep_cheaper(planner, best, &other);
	}
}

static void set_cursor(const struct planner *planner, struct plan *plan, struct write_list *list,
		       enum cursor_style style)
{
	static const uint8_t flags[] = {
		[CURSOR_UNDERLINE] = DISPLAY_CURSOR,
		[CURSOR_BLOCK] = DISPLAY_BLINK,
	};

	if (list->shadow.cursor == (int)style)
		return;
	list->shadow.cursor = (int)style;
	plan->steps[plan->count++] = (struct step){
		.controller = list->controller,
		.value =
			DISPLAY_CONTROL | (planner->is_display_off ? 0 : DISPLAY_ON | flags[style]),
	};
}

/*
 * The cursor follows the address counter. In a frame, a trip as short as one glyph's reload is over
 * long before liquid crystal responds, so only a longer one is worth the two writes that hide it.
 * A repair makes the same trips again and again under a still picture, where they would be noticed.
 */
static bool must_hide_cursor(const struct planner *planner, const struct write_list *list)
{
	const int unseen_max = planner->is_repairing ? 0 : list->geometry->cell_height + 2;

	return list->destination == UNKNOWN || list->has_clear || list->count > unseen_max;
}

static void interleave(struct plan *plan, const struct write_list *lists, int count)
{
	for (int turn = 0, before = -1; plan->count > before; turn++) {
		before = plan->count;
		for (int i = 0; i < count; i++)
			if (turn < lists[i].count)
				plan->steps[plan->count++] = lists[i].steps[turn];
	}
}

void planner_plan(struct planner *planner, const struct image *image, struct plan *plan)
{
	const int controllers = planner->geometry->controllers;
	struct write_list lists[CONTROLLERS_MAX];

	plan->count = 0;
	for (int i = 0; i < controllers; i++) {
		find_cheapest_list(&lists[i], planner, i, image);
		if (must_hide_cursor(planner, &lists[i]))
			set_cursor(planner, plan, &lists[i], CURSOR_OFF);
	}
	interleave(plan, lists, controllers);
	for (int i = 0; i < controllers; i++) {
		if (lists[i].destination != UNKNOWN)
			set_cursor(planner, plan, &lists[i], image->cursor.style);
		planner->shadows[i] = lists[i].shadow;
	}
	planner->is_repairing = false;
}

/* One instruction sets both the display and the cursor, so an unknown cursor has it sent. */
void planner_switch_display(struct planner *planner, bool is_off)
{
	if (planner->is_display_off == is_off)
		return;
	planner->is_display_off = is_off;
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		planner->shadows[i].cursor = UNKNOWN;
}

int planner_distrust(struct planner *planner, const struct image *image, int position, int budget)
{
	const int controller = position / LOCATIONS;
	struct target target;

	target_init(&target, planner->geometry, image, controller);
	planner->is_repairing = true;
	for (; position / LOCATIONS == controller; position++) {
		const int location = (CGRAM_START + position) % LOCATIONS;

		if (target.memory[location] != UNKNOWN && budget-- == 0)
			break;
		planner->shadows[controller].memory[location] = UNKNOWN;
	}
	return position % (planner->geometry->controllers * LOCATIONS);
}
