#include "backends/backend.h"

#include <stdlib.h>

#include "backends/emulator/emulator.h"
#include "backends/gpio/gpio.h"
#include "backends/i2c/expander.h"
#include "backends/i2c/native.h"

/* On these, the flag that would select it stretches the small font over two rows. */
static bool lacks_tall_font(enum controller_kind controller)
{
	return controller == CONTROLLER_ST7032 || controller == CONTROLLER_US2066;
}

struct backend *backend_open(const struct module_options *options, struct fault *fault)
{
	if (options->geometry.cell_height == CELL_HEIGHT_5X10 &&
	    lacks_tall_font(options->controller)) {
		fault_set(fault, "this controller has no 5x10 font; set font = 5x8");
		return NULL;
	}
	if (options->backend == BACKEND_EMULATOR)
		return emulator_open(options, fault);
	if (options->backend == BACKEND_GPIO)
		return gpio_open(options, fault);
	if (options->i2c.expander == EXPANDER_NONE)
		return native_open(options, fault);
	return expander_open(options, fault);
}

void *backend_allocate(size_t size, struct fault *fault)
{
	void *memory = calloc(1, size);

	if (!memory)
		fault_set(fault, "out of memory");
	return memory;
}
