#include "backends/hd44780/route.h"

/* Where the counter stands after a write, as far as every chip of the kind agrees. */
static int successor(const struct route *route, int location)
{
	const int lines = geometry_lines(route->geometry);
	const int stride = DDRAM_ADDRESSES / lines;

	if (location >= CGRAM_START)
		return location + 1 < LOCATIONS ? location + 1 : UNKNOWN;
	if (location % stride + 1 < DDRAM_CELLS / lines)
		return location + 1;
	if (lines == 2 && route->counter_wraps)
		return location < stride ? stride : 0;
	return UNKNOWN;
}

static bool is_due(const struct errand *errand, int location)
{
	return location != UNKNOWN && errand->is_due[location];
}

static void add_step(struct route *route, bool is_data, int value)
{
	route->steps[route->count++] = (struct step){ route->controller, is_data, (uint8_t)value };
}

static void move_counter(struct route *route, int location)
{
	if (route->shadow.counter == location)
		return;
	add_step(route, false,
		 location < CGRAM_START ? SET_DDRAM_ADDRESS | location
					: SET_CGRAM_ADDRESS | (location - CGRAM_START));
	route->shadow.counter = location;
}

/* Writing through a gap of one takes as many writes as a jump, and spares two changes of RS. */
static void bridge(const struct route *route, struct errand *errand, int gap)
{
	if (gap != UNKNOWN && errand->values[gap] != UNKNOWN &&
	    is_due(errand, successor(route, gap)))
		errand->is_due[gap] = true;
}

static void write_run(struct route *route, struct errand *errand, int location)
{
	for (; is_due(errand, location); location = route->shadow.counter) {
		move_counter(route, location);
		add_step(route, true, errand->values[location]);
		errand->is_due[location] = false;
		route->shadow.memory[location] = errand->values[location];
		route->shadow.counter = successor(route, location);
	}
}

void route_run(struct route *route, struct errand *errand)
{
	const int counter = route->shadow.counter;
	const int first = route->destination == UNKNOWN ? 0 : route->destination;
	bool is_inside_run[LOCATIONS] = { false };

	bridge(route, errand, counter);
	for (int location = 0; location < LOCATIONS; location++)
		if (errand->is_due[location])
			bridge(route, errand, successor(route, location));
	for (int location = 0; location < LOCATIONS; location++)
		if (errand->is_due[location] && successor(route, location) != UNKNOWN)
			is_inside_run[successor(route, location)] = true;

	/* An address is saved on a run that starts at the counter, or ends at the destination. */
	if (counter != UNKNOWN && !is_inside_run[counter])
		write_run(route, errand, counter);
	for (int i = 0; i < LOCATIONS; i++)
		if (!is_inside_run[(first + i) % LOCATIONS])
			write_run(route, errand, (first + i) % LOCATIONS);

	/* A run through all of DDRAM has no start. */
	write_run(route, errand, route->shadow.counter);
	write_run(route, errand, first);
}

void route_finish(struct route *route)
{
	if (route->destination != UNKNOWN)
		move_counter(route, route->destination);
}
