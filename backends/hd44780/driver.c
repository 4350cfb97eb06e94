#include "backends/hd44780/driver.h"

#include "backends/hd44780/sequence.h"
#include "backends/timing.h"

enum {
	SLICE_US = 8000,
	SLICE_OVERHEAD = 5, /* In writes: an address, the cursor off, back and on, and RS. */
	SLICE_BYTES_MAX = 40,
	REST_US = 4200,		/* Between slices, the bus is left to others. */
	CURSOR_REST_US = 24000, /* A slice hides the cursor, which must not be seen to fade. */
};

void driver_init(struct driver *driver, const struct module_options *options,
		 struct backend *backend)
{
	*driver = (struct driver){
		.options = options,
		.backend = backend,
		.planner.geometry = &options->geometry,
		.planner.counter_wraps = sequence_counter_wraps(options),
	};
}

static bool send_transfer(struct driver *driver, struct transfer transfer, struct reason *why)
{
	if (!driver->backend->ops->write(driver->backend, transfer, why))
		return false;
	driver->busy_ns = transfer.busy_ns;
	driver->writes += transfer.kind != TRANSFER_PAUSE;
	return true;
}

static bool flush(struct driver *driver, struct reason *why)
{
	const struct backend_ops *ops = driver->backend->ops;

	return !ops->flush || ops->flush(driver->backend, why);
}

static bool send_sequence(struct driver *driver, void (*build)(struct sequence *sequence),
			  struct reason *why)
{
	struct sequence sequence = { .options = driver->options,
				     .has_four_bit_bus = driver->backend->has_four_bit_bus };

	build(&sequence);
	for (int i = 0; i < sequence.count; i++)
		if (!send_transfer(driver, sequence.transfers[i], why))
			return false;
	return flush(driver, why);
}

static bool send_changes(struct driver *driver, const struct image *image, struct reason *why)
{
	struct plan plan;

	planner_plan(&driver->planner, image, &plan);
	for (int i = 0; i < plan.count; i++) {
		const struct step step = plan.steps[i];
		const struct transfer transfer = {
			.kind = step.is_data ? TRANSFER_DATA : TRANSFER_INSTRUCTION,
			.value = step.value,
			.controllers = (uint8_t)(1 << step.controller),
			.busy_ns = sequence_busy_ns(driver->options, step.is_data),
		};

		if (!send_transfer(driver, transfer, why))
			return false;
	}
	return flush(driver, why);
}

bool driver_start(struct driver *driver, enum backlight backlight, struct reason *why)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		shadow_reset(&driver->planner.shadows[i]);
	driver->repair_stage = REPAIR_BUS;
	driver->repair_position = 0;
	return driver->backend->ops->reset(driver->backend, backlight, why) &&
	       send_sequence(driver, sequence_start, why);
}

bool driver_draw(struct driver *driver, const struct image *image, struct reason *why)
{
	const struct backend_ops *ops = driver->backend->ops;

	if (ops->light && !ops->light(driver->backend, image->backlight, why))
		return false;
	if (!send_changes(driver, image, why))
		return false;
	driver->image = *image;
	return true;
}

static void lose_cursor(struct driver *driver)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++) {
		struct shadow *shadow = &driver->planner.shadows[i];

		shadow->counter = UNKNOWN;
		if (shadow->cursor != CURSOR_OFF)
			shadow->cursor = UNKNOWN;
	}
}

static bool repair_bus(struct driver *driver, struct reason *why)
{
	driver->repair_stage = REPAIR_POWER;
	return driver->backend->ops->reset(driver->backend, driver->image.backlight, why) &&
	       send_sequence(driver, sequence_settle, why);
}

/* If this hides the cursor, it stays hidden until the mode is sure, or an image comes. */
static bool repair_power(struct driver *driver, struct reason *why)
{
	driver->repair_stage = REPAIR_MODE;
	lose_cursor(driver);
	return send_sequence(driver, sequence_wake, why);
}

static bool repair_mode(struct driver *driver, struct reason *why)
{
	driver->repair_stage = REPAIR_MEMORY;
	lose_cursor(driver);
	return send_sequence(driver, sequence_restore, why) &&
	       send_changes(driver, &driver->image, why);
}

static int slice_bytes(const struct driver *driver)
{
	const int64_t write_ns =
		timing_later(driver->backend->wire_ns, sequence_busy_ns(driver->options, true));
	const int64_t bytes = MICROSECONDS(SLICE_US) / write_ns - SLICE_OVERHEAD;

	if (bytes < 1)
		return 1;
	return bytes < SLICE_BYTES_MAX ? (int)bytes : SLICE_BYTES_MAX;
}

static bool repair_memory(struct driver *driver, struct reason *why)
{
	driver->repair_position = planner_distrust(&driver->planner, &driver->image,
						   driver->repair_position, slice_bytes(driver));
	if (driver->repair_position == 0)
		driver->repair_stage = REPAIR_BUS;
	return send_changes(driver, &driver->image, why);
}

bool driver_repair(struct driver *driver, int64_t *rest_ns, struct reason *why)
{
	static bool (*const slices[])(struct driver * driver, struct reason * why) = {
		[REPAIR_BUS] = repair_bus,
		[REPAIR_POWER] = repair_power,
		[REPAIR_MODE] = repair_mode,
		[REPAIR_MEMORY] = repair_memory,
	};

	if (!slices[driver->repair_stage](driver, why))
		return false;
	if (driver->repair_stage == REPAIR_BUS)
		*rest_ns = 0;
	else if (driver->repair_stage == REPAIR_MEMORY && driver->image.cursor.style != CURSOR_OFF)
		*rest_ns = MICROSECONDS(CURSOR_REST_US);
	else
		*rest_ns = timing_later(MICROSECONDS(REST_US), driver->busy_ns);
	return true;
}

void driver_render(const struct driver *driver, struct framebuffer *glass)
{
	const struct module_options *options = driver->options;

	if (driver->backend->ops->render)
		driver->backend->ops->render(driver->backend, glass);
	else
		framebuffer_render(glass, &driver->image, &options->geometry, options->rom);
}
