#include "backends/hd44780/write_list.h"

/* Where the counter stands after a write, or UNKNOWN where chips differ in that. */
static int successor(const struct write_list *list, int location)
{
	const int lines = geometry_lines(list->geometry);
	const int stride = DDRAM_ADDRESSES / lines;

	if (location >= CGRAM_START)
		return location + 1 < LOCATIONS ? location + 1 : UNKNOWN;
	if (location % stride + 1 < DDRAM_CELLS / lines)
		return location + 1;
	if (lines == 2 && list->counter_wraps)
		return location < stride ? stride : 0;
	return UNKNOWN;
}

static bool is_due(const struct pending_writes *pending, int location)
{
	return location != UNKNOWN && pending->is_due[location];
}

static void add_step(struct write_list *list, bool is_data, int value)
{
	list->steps[list->count++] = (struct step){ list->controller, is_data, (uint8_t)value };
}

static void move_counter(struct write_list *list, int location)
{
	if (list->shadow.counter == location)
		return;
	add_step(list, false,
		 location < CGRAM_START ? SET_DDRAM_ADDRESS | location
					: SET_CGRAM_ADDRESS | (location - CGRAM_START));
	list->shadow.counter = location;
}

/* Rewriting the one byte between two runs costs what an address does, and leaves RS alone. */
static void fill_gap(const struct write_list *list, struct pending_writes *pending, int gap)
{
	if (gap != UNKNOWN && pending->values[gap] != UNKNOWN &&
	    is_due(pending, successor(list, gap)))
		pending->is_due[gap] = true;
}

static void write_run(struct write_list *list, struct pending_writes *pending, int location)
{
	for (; is_due(pending, location); location = list->shadow.counter) {
		move_counter(list, location);
		add_step(list, true, pending->values[location]);
		pending->is_due[location] = false;
		list->shadow.memory[location] = pending->values[location];
		list->shadow.counter = successor(list, location);
	}
}

void write_list_add_clear(struct write_list *list)
{
	add_step(list, false, CLEAR_DISPLAY);
	shadow_clear(&list->shadow);
	list->has_clear = true;
}

void write_list_add_pending(struct write_list *list, struct pending_writes *pending)
{
	const int counter = list->shadow.counter;
	const int first = list->destination == UNKNOWN ? 0 : list->destination;
	bool is_inside_run[LOCATIONS] = { false };

	fill_gap(list, pending, counter);
	for (int location = 0; location < LOCATIONS; location++)
		if (pending->is_due[location])
			fill_gap(list, pending, successor(list, location));
	for (int location = 0; location < LOCATIONS; location++)
		if (pending->is_due[location] && successor(list, location) != UNKNOWN)
			is_inside_run[successor(list, location)] = true;

	/* An address is saved on a run that starts at the counter, or ends at the destination. */
	if (counter != UNKNOWN && !is_inside_run[counter])
		write_run(list, pending, counter);
	for (int i = 0; i < LOCATIONS; i++)
		if (!is_inside_run[(first + i) % LOCATIONS])
			write_run(list, pending, (first + i) % LOCATIONS);

	/* A run through all of DDRAM has no start. */
	write_run(list, pending, list->shadow.counter);
	write_run(list, pending, first);
}

void write_list_finish(struct write_list *list)
{
	if (list->destination != UNKNOWN)
		move_counter(list, list->destination);
}
