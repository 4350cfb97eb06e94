#include "backends/backend.h"

#include <stdlib.h>

#include "backends/emulator/emulator.h"
#include "backends/gpio/gpio.h"
#include "backends/i2c/expander.h"
#include "backends/i2c/native.h"

struct backend *backend_open(const struct module_options *options, struct fault *fault)
{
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
