#include "backends/emulator/emulator.h"

#include <stdlib.h>

#include "backends/device.h"
#include "backends/hd44780/driver.h"

/* Unconnected, as D0-D3 are on a 4-bit bus, a pin is pulled up by the chip. */
enum { PULLED_UP = 0x0F << SIGNAL_D0 };

static bool drive(struct parallel *parallel, signals_t signals, int64_t earliest_ns,
		  struct reason *why)
{
	struct emulator *emulator = (struct emulator *)parallel;

	(void)why;
	signals &= ~SIGNAL_BIT(SIGNAL_BACKLIGHT); /* Its light has colours. */
	if (parallel->transport.has_four_bit_bus)
		signals |= PULLED_UP;
	model_drive(&emulator->model, signals, earliest_ns);
	parallel->changed_ns = earliest_ns;
	return true;
}

static void render(const struct transport *transport, struct framebuffer *glass)
{
	model_render(&((const struct emulator *)transport)->model, glass);
}

static void emulator_close(struct transport *transport)
{
	free(transport);
}

static struct transport *open_transport(const struct module_options *options, struct reason *why)
{
	static const struct transport_ops ops = {
		.reset = parallel_reset,
		.write = parallel_write,
		.close = emulator_close,
		.light = parallel_light,
		.render = render,
	};
	struct emulator *emulator = device_allocate(sizeof *emulator, why);

	if (!emulator)
		return NULL;
	emulator->parallel.transport.ops = &ops;
	emulator->parallel.transport.has_four_bit_bus =
		!controller_has_own_port(options->controller);
	emulator->parallel.drive = drive;
	model_init(&emulator->model, options);
	model_power_up(&emulator->model, PULLED_UP, 0);
	return &emulator->parallel.transport;
}

struct backend *emulator_open(const struct module_options *options, struct reason *why)
{
	return driver_open(options, open_transport(options, why), why);
}

struct backend_traits emulator_traits(const struct module_options *options)
{
	(void)options;
	return (struct backend_traits){ .is_emulated = true };
}
