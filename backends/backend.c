#include "backends/backend.h"

#include <stdlib.h>

#include "backends/emulator/emulator.h"
#include "backends/gpio/gpio.h"
#include "backends/i2c/expander.h"
#include "backends/i2c/native.h"

struct backend *backend_open(const struct module_options *options, struct reason *why)
{
	if (options->backend == BACKEND_EMULATOR)
		return emulator_open(options, why);
	if (options->backend == BACKEND_GPIO)
		return gpio_open(options, why);
	if (options->i2c.expander == EXPANDER_NONE)
		return native_open(options, why);
	return expander_open(options, why);
}

void *backend_allocate(size_t size, struct reason *why)
{
	void *memory = calloc(1, size);

	if (!memory)
		reason_set(why, "out of memory");
	return memory;
}
