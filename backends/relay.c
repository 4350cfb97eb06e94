#include "backends/relay.h"

#include <string.h>

enum { SLICE_BYTES = 20 };

/* A KS0073 takes the second of these while the first is set in Function Set. */
enum { KS0073_EXTENDED = 0x04, KS0073_4_LINES = 0x09 };

bool relay_check(const struct module_options *options, const char *what, int controllers_max,
		 struct reason *why)
{
	const struct geometry *geometry = &options->geometry;

	if (options->controller != CONTROLLER_HD44780)
		return refuse(why, "controller must be hd44780 for %s", what);
	if (geometry->controllers > controllers_max)
		return refuse(why,
			      "size %dx%d is more than the %d characters that %s drives; give the "
			      "module's size",
			      geometry->columns, geometry->rows, controllers_max * DDRAM_CELLS,
			      what);
	return true;
}

void relay_init(struct relay *relay, const struct geometry *geometry, bool has_four_bit_bus)
{
	*relay = (struct relay){
		.planner.geometry = geometry,
		.function_set = FUNCTION_SET | (has_four_bit_bus ? 0 : FUNCTION_8_BITS) |
				(geometry->two_line_mode ? FUNCTION_2_LINES : 0) |
				(geometry->cell_height == CELL_HEIGHT_5X10 ? FUNCTION_5X10 : 0),
	};
}

static void instruct_all(const struct relay *relay, struct plan *plan, uint8_t instruction)
{
	for (int i = 0; i < relay->planner.geometry->controllers; i++)
		plan->steps[plan->count++] =
			(struct step){ .controller = (uint8_t)i, .value = instruction };
}

/* `homing` is Clear or Home. Only those two undo a shift of the display. */
static void set_mode(struct relay *relay, struct plan *plan, uint8_t homing)
{
	if (relay->planner.geometry->four_line_mode) {
		instruct_all(relay, plan, relay->function_set | KS0073_EXTENDED);
		instruct_all(relay, plan, KS0073_4_LINES);
	}
	instruct_all(relay, plan, relay->function_set);
	instruct_all(relay, plan, DISPLAY_CONTROL | DISPLAY_ON);
	instruct_all(relay, plan, homing);
	instruct_all(relay, plan, ENTRY_MODE | ENTRY_INCREMENT);
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		relay->planner.shadows[i].counter = UNKNOWN;
		relay->planner.shadows[i].cursor = CURSOR_OFF;
	}
}

void relay_plan_start(struct relay *relay, struct plan *plan)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		shadow_reset(&relay->planner.shadows[i]);
	relay->is_repairing = false;
	plan->count = 0;
	/* Firmware that still waits for the rest of an earlier command swallows this one. */
	instruct_all(relay, plan, relay->function_set);
	set_mode(relay, plan, CLEAR_DISPLAY);
}

void relay_plan_draw(struct relay *relay, const struct image *image, struct plan *plan)
{
	relay->image = *image;
	planner_plan(&relay->planner, image, plan);
}

/* Setting the mode hides the cursor, so the same slice brings it back. */
static void repair_mode(struct relay *relay, struct plan *plan)
{
	struct plan cursor;

	plan->count = 0;
	set_mode(relay, plan, RETURN_HOME);
	planner_plan(&relay->planner, &relay->image, &cursor);
	memcpy(plan->steps + plan->count, cursor.steps, (size_t)cursor.count * sizeof *plan->steps);
	plan->count += cursor.count;
	relay->repair_position = 0;
	relay->is_repairing = true;
}

static void repair_memory(struct relay *relay, struct plan *plan)
{
	relay->repair_position = planner_distrust(&relay->planner, &relay->image,
						  relay->repair_position, SLICE_BYTES);
	relay->is_repairing = relay->repair_position != 0;
	planner_plan(&relay->planner, &relay->image, plan);
}

void relay_plan_repair(struct relay *relay, struct plan *plan)
{
	if (relay->is_repairing)
		repair_memory(relay, plan);
	else
		repair_mode(relay, plan);
}
