#include "backends/hd44780/driver.h"

#include <stdlib.h>

#include "backends/device.h"
#include "backends/hd44780/execution_time.h"
#include "backends/hd44780/init_sequence.h"
#include "backends/hd44780/planner.h"
#include "backends/timing.h"

enum {
	SLICE_US = 8000,
	SLICE_OVERHEAD = 5, /* Writes for an address, and to hide, return and show the cursor. */
	SLICE_BYTES_MAX = 40,
	REST_US = 4200,		/* Between slices, the bus is left to others. */
	CURSOR_REST_US = 24000, /* Slices hide the cursor; close together they would dim it. */
};

enum {
	CLEAR_OVERHEAD = 2, /* In writes: the instruction itself, and rounding up. */
	BUTTON_POLL_MS = 15,
};

enum repair_stage { REPAIR_BUS, REPAIR_POWER, REPAIR_MODE, REPAIR_HOME, REPAIR_MEMORY };

struct driver {
	struct backend backend;
	const struct module_options *options;
	struct transport *transport;
	struct planner planner;
	struct image image; /* The one that is being drawn, or was drawn last. */
	enum repair_stage repair_stage;
	int repair_position;
	int32_t busy_ns; /* What the last write needed after it. */
	struct debouncer buttons;
};

static struct light_level light_of(const struct driver *driver)
{
	return (struct light_level){ driver->image.backlight,
				     brightness_to_percent(driver->image.brightness,
							   driver->options->brightness_percent) };
}

static bool is_display_off(const struct driver *driver)
{
	return module_lacks_backlight(driver->options) && driver->image.backlight == BACKLIGHT_OFF;
}

static bool send_transfer(struct driver *driver, struct transfer transfer, struct reason *why)
{
	if (!driver->transport->ops->write(driver->transport, transfer, why))
		return false;
	driver->busy_ns = transfer.busy_ns;
	driver->backend.writes += transfer.kind != TRANSFER_PAUSE;
	return true;
}

static bool flush(struct driver *driver, struct reason *why)
{
	const struct transport_ops *ops = driver->transport->ops;

	return !ops->flush || ops->flush(driver->transport, why);
}

/* The transport may hold the writes back until flush(). */
static bool queue_sequence(struct driver *driver, void (*build)(struct init_sequence *sequence),
			   struct reason *why)
{
	struct init_sequence sequence = { .options = driver->options,
					  .has_four_bit_bus = driver->transport->has_four_bit_bus,
					  .brightness_percent = light_of(driver).percent,
					  .is_display_off = is_display_off(driver) };

	build(&sequence);
	for (int i = 0; i < sequence.count; i++)
		if (!send_transfer(driver, sequence.transfers[i], why))
			return false;
	return true;
}

static bool send_sequence(struct driver *driver, void (*build)(struct init_sequence *sequence),
			  struct reason *why)
{
	return queue_sequence(driver, build, why) && flush(driver, why);
}

static int32_t busy_ns_after(const struct driver *driver, struct step step)
{
	if (!step.is_data && step.value == CLEAR_DISPLAY)
		return execution_time_of_clear_ns(driver->options);
	return execution_time_ns(driver->options, step.is_data);
}

static bool send_changes(struct driver *driver, struct reason *why)
{
	struct plan plan;

	planner_switch_display(&driver->planner, is_display_off(driver));
	planner_plan(&driver->planner, &driver->image, &plan);
	for (int i = 0; i < plan.count; i++) {
		const struct step step = plan.steps[i];
		const struct transfer transfer = {
			.kind = step.is_data ? TRANSFER_DATA : TRANSFER_INSTRUCTION,
			.value = step.value,
			.controllers = (uint8_t)(1 << step.controller),
			.busy_ns = busy_ns_after(driver, step),
		};

		if (!send_transfer(driver, transfer, why))
			return false;
	}
	return flush(driver, why);
}

static bool initialise(struct driver *driver, struct reason *why)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		shadow_reset(&driver->planner.shadows[i]);
	driver->repair_stage = REPAIR_BUS;
	driver->repair_position = 0;
	return driver->transport->ops->reset(driver->transport, light_of(driver), why) &&
	       send_sequence(driver, init_sequence_start, why);
}

/*
 * Follows every failure. If the transport has only found out that its writes were too long, the
 * module is started and drawn afresh, and nobody hears of an outage.
 */
static bool recover(struct driver *driver, struct reason *why)
{
	const struct transport_ops *ops = driver->transport->ops;

	while (ops->is_worth_retrying && ops->is_worth_retrying(driver->transport))
		if (initialise(driver, why) && send_changes(driver, why))
			return true;
	return false;
}

static bool start(struct backend *backend, const struct image *image, struct reason *why)
{
	struct driver *driver = (struct driver *)backend;

	driver->image = *image;
	return initialise(driver, why) || recover(driver, why);
}

static bool send_light(struct driver *driver, struct light_level before, struct reason *why)
{
	const struct transport_ops *ops = driver->transport->ops;
	const struct light_level light = light_of(driver);

	if (light.colour == before.colour && light.percent == before.percent)
		return true;
	return ops->light(driver->transport, light, why) &&
	       (light.percent == before.percent || send_sequence(driver, init_sequence_dim, why));
}

static bool draw(struct backend *backend, const struct image *image, struct reason *why)
{
	struct driver *driver = (struct driver *)backend;
	const struct light_level before = light_of(driver);

	driver->image = *image;
	return (send_light(driver, before, why) && send_changes(driver, why)) ||
	       recover(driver, why);
}

static void forget_counter_and_cursor(struct driver *driver)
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
	return driver->transport->ops->reset(driver->transport, light_of(driver), why) &&
	       send_sequence(driver, init_sequence_settle, why);
}

/* The cursor is not shown again here, because the controller may still be out of step. */
static bool repair_power(struct driver *driver, struct reason *why)
{
	driver->repair_stage = REPAIR_MODE;
	forget_counter_and_cursor(driver);
	return send_sequence(driver, init_sequence_wake, why);
}

static bool return_home(struct driver *driver, struct reason *why)
{
	driver->repair_stage = REPAIR_MEMORY;
	forget_counter_and_cursor(driver);
	return send_sequence(driver, init_sequence_home, why) && send_changes(driver, why);
}

/* Return Home follows at once, unless it is so slow that it needs a slice of its own. */
static bool repair_mode(struct driver *driver, struct reason *why)
{
	if (!queue_sequence(driver, init_sequence_restore, why))
		return false;
	if (execution_time_of_clear_ns(driver->options) <= MICROSECONDS(SLICE_US) / 2)
		return return_home(driver, why);
	driver->repair_stage = REPAIR_HOME;
	forget_counter_and_cursor(driver);
	return send_changes(driver, why);
}

static bool repair_home(struct driver *driver, struct reason *why)
{
	return queue_sequence(driver, init_sequence_hide_cursor, why) && return_home(driver, why);
}

/* What one byte of data takes, whether the bus or the controller is the slower. */
static int64_t write_ns(const struct driver *driver)
{
	return timing_later(driver->transport->wire_ns, execution_time_ns(driver->options, true));
}

static int slice_bytes(const struct driver *driver)
{
	const int64_t bytes = MICROSECONDS(SLICE_US) / write_ns(driver) - SLICE_OVERHEAD;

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
	return send_changes(driver, why);
}

/* A slice takes up to about 10 ms. */
static bool repair(struct backend *backend, int64_t *rest_ns, struct reason *why)
{
	static bool (*const slices[])(struct driver * driver, struct reason * why) = {
		[REPAIR_BUS] = repair_bus,	 [REPAIR_POWER] = repair_power,
		[REPAIR_MODE] = repair_mode,	 [REPAIR_HOME] = repair_home,
		[REPAIR_MEMORY] = repair_memory,
	};
	struct driver *driver = (struct driver *)backend;

	if (!slices[driver->repair_stage](driver, why) && !recover(driver, why))
		return false;
	if (driver->repair_stage == REPAIR_BUS)
		*rest_ns = 0;
	else if (driver->repair_stage >= REPAIR_HOME && driver->image.cursor.style != CURSOR_OFF)
		*rest_ns = MICROSECONDS(CURSOR_REST_US);
	else
		*rest_ns = timing_later(MICROSECONDS(REST_US), driver->busy_ns);
	return true;
}

static bool poll_keys(struct backend *backend, struct key_presses *presses, struct reason *why)
{
	struct driver *driver = (struct driver *)backend;
	const struct wiring *wiring = &driver->options->wiring;
	uint32_t held;

	if (!driver->transport->ops->read_buttons(driver->transport, &held, why))
		return false;
	const uint32_t pressed = debouncer_take(&driver->buttons, held);

	for (int i = 0; i < wiring->button_count; i++)
		if (pressed >> i & 1)
			key_presses_add(presses, wiring->buttons[i].key);
	return true;
}

static int descriptor(const struct backend *backend)
{
	const struct transport *transport = ((const struct driver *)backend)->transport;

	return transport->ops->removal_descriptor ? transport->ops->removal_descriptor(transport)
						  : -1;
}

/* These modules never speak unasked, so the only news is that an adapter may have gone. */
static bool receive(struct backend *backend, struct key_presses *presses, struct reason *why)
{
	struct transport *transport = driver_transport(backend);

	(void)presses;
	return transport->ops->check_presence(transport, why);
}

static bool render(const struct backend *backend, struct framebuffer *glass)
{
	const struct transport *transport = ((const struct driver *)backend)->transport;

	if (transport->ops->render)
		transport->ops->render(transport, glass);
	return transport->ops->render;
}

static void driver_close(struct backend *backend)
{
	struct transport *transport = driver_transport(backend);

	transport->ops->close(transport);
	free(backend);
}

struct backend *driver_open(const struct module_options *options, struct transport *transport,
			    struct reason *why)
{
	static const struct backend_ops ops = {
		.start = start,
		.draw = draw,
		.repair = repair,
		.close = driver_close,
		.poll_keys = poll_keys,
		.descriptor = descriptor,
		.receive = receive,
		.render = render,
	};

	if (!transport)
		return NULL;
	struct driver *driver = device_allocate(sizeof *driver, why);

	if (!driver) {
		transport->ops->close(transport);
		return NULL;
	}
	driver->backend.ops = &ops;
	if (transport->ops->read_buttons && options->wiring.button_count > 0)
		driver->backend.poll_ms = BUTTON_POLL_MS;
	driver->options = options;
	driver->transport = transport;
	driver->planner.geometry = &options->geometry;
	driver->planner.counter_wraps = init_sequence_counter_wraps(options);
	driver->planner.clear_cost =
		(int)(execution_time_of_clear_ns(options) / write_ns(driver)) + CLEAR_OVERHEAD;
	return &driver->backend;
}

struct transport *driver_transport(struct backend *backend)
{
	return ((struct driver *)backend)->transport;
}
