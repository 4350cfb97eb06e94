#include "backends/emulator/emulator.h"

#include <stdlib.h>

/* Unconnected, as D0-D3 are on a 4-bit bus, a pin is pulled up by the chip. */
enum { PULLED_UP = 0x0F << SIGNAL_D0 };

static bool drive(struct parallel *parallel, signals_t signals, int64_t earliest_ns,
		  struct reason *why)
{
	struct emulator *emulator = (struct emulator *)parallel;

	(void)why;
	signals &= ~SIGNAL_BIT(SIGNAL_BACKLIGHT); /* Its light has colours. */
	if (parallel->backend.has_four_bit_bus)
		signals |= PULLED_UP;
	panel_drive(&emulator->panel, signals, earliest_ns);
	parallel->changed_ns = earliest_ns;
	return true;
}

static void render(const struct backend *backend, struct framebuffer *glass)
{
	panel_render(&((const struct emulator *)backend)->panel, glass);
}

static void emulator_close(struct backend *backend)
{
	free(backend);
}

struct backend *emulator_open(const struct module_options *options, struct reason *why)
{
	static const struct backend_ops ops = {
		.reset = parallel_reset,
		.write = parallel_write,
		.close = emulator_close,
		.light = parallel_light,
		.render = render,
	};
	struct emulator *emulator = backend_allocate(sizeof *emulator, why);

	if (!emulator)
		return NULL;
	emulator->parallel.backend.ops = &ops;
	emulator->parallel.backend.has_four_bit_bus = !controller_has_own_port(options->controller);
	emulator->parallel.drive = drive;
	panel_init(&emulator->panel, options);
	panel_power_up(&emulator->panel, PULLED_UP, 0);
	return &emulator->parallel.backend;
}
