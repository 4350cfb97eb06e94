#include "backends/i2c/expander.h"

#include <stdlib.h>

#include "backends/device.h"
#include "backends/hd44780/execution_time.h"
#include "backends/i2c/ports.h"
#include "backends/parallel.h"

struct expander {
	struct parallel parallel;
	const struct wiring *wiring;
	struct ports ports;
};

static uint16_t pins_of(const struct wiring *wiring, signals_t signals)
{
	unsigned pins = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++)
		if (wiring->pins[signal].wired && signals & SIGNAL_BIT(signal))
			pins |= 1U << wiring->pins[signal].number;
	return (uint16_t)pins;
}

static uint16_t levels_of(const struct wiring *wiring, signals_t signals)
{
	return pins_of(wiring, parallel_levels(wiring, signals));
}

static uint16_t button_pins(const struct wiring *wiring, bool only_active_low)
{
	unsigned pins = 0;

	for (int i = 0; i < wiring->button_count; i++)
		if (!only_active_low || wiring->buttons[i].pin.active_low)
			pins |= 1U << wiring->buttons[i].pin.number;
	return (uint16_t)pins;
}

static bool drive(struct parallel *parallel, signals_t signals, int64_t earliest_ns,
		  struct reason *why)
{
	struct expander *expander = (struct expander *)parallel;

	if (!ports_set(&expander->ports, levels_of(expander->wiring, signals), earliest_ns, why))
		return false;
	parallel->changed_ns = expander->ports.queue.time_ns;
	return true;
}

/* A PCF8574 powers up with every pin high. E must fall before the rest of the bus does. */
static bool reset(struct transport *transport, struct light_level light, struct reason *why)
{
	struct expander *expander = (struct expander *)transport;
	const struct wiring *wiring = expander->wiring;
	uint16_t levels = levels_of(wiring, parallel_rest(light.colour));

	if (expander->ports.kind == EXPANDER_PCF8574)
		levels |= pins_of(wiring, SIGNALS_BUS & ~SIGNALS_ENABLE);
	return ports_configure(&expander->ports, levels, why) &&
	       parallel_reset(transport, light, why);
}

static bool flush(struct transport *transport, struct reason *why)
{
	return write_queue_flush(&((struct expander *)transport)->ports.queue, why);
}

static bool read_buttons(struct transport *transport, uint32_t *held, struct reason *why)
{
	struct expander *expander = (struct expander *)transport;
	const struct wiring *wiring = expander->wiring;
	uint16_t active;

	if (!ports_read(&expander->ports, button_pins(wiring, true), &active, why))
		return false;
	*held = 0;
	for (int i = 0; i < wiring->button_count; i++)
		*held |= ((uint32_t)active >> wiring->buttons[i].pin.number & 1) << i;
	return true;
}

static bool is_worth_retrying(struct transport *transport)
{
	return adapter_is_worth_retrying(&((struct expander *)transport)->ports.queue.adapter);
}

static int removal_descriptor(const struct transport *transport)
{
	return ((const struct expander *)transport)->ports.queue.adapter.removal.descriptor;
}

static bool check_presence(struct transport *transport, struct reason *why)
{
	return adapter_check_presence(&((struct expander *)transport)->ports.queue.adapter, why);
}

static void expander_close(struct transport *transport)
{
	ports_close(&((struct expander *)transport)->ports);
	free(transport);
}

/* E rises and falls for each nibble or byte, and a quick bus is padded while the chip is busy. */
static int32_t wire_ns(const struct expander *expander, const struct module_options *options)
{
	const struct write_queue *queue = &expander->ports.queue;
	const int step_bytes = ports_step_bytes(&expander->ports);
	const int steps = expander->parallel.transport.has_four_bit_bus ? 4 : 2;
	const int padding =
		execution_time_ns(options, true) / (write_queue_byte_ns(queue) * step_bytes);

	return write_queue_cost_ns(queue, (steps + padding) * step_bytes);
}

struct transport *expander_open(const struct module_options *options, struct reason *why)
{
	static const struct transport_ops ops = {
		.reset = reset,
		.write = parallel_write,
		.close = expander_close,
		.light = parallel_light,
		.flush = flush,
		.is_worth_retrying = is_worth_retrying,
		.removal_descriptor = removal_descriptor,
		.check_presence = check_presence,
		.read_buttons = read_buttons,
	};
	const struct wiring *wiring = &options->wiring;
	struct expander *expander = device_allocate(sizeof *expander, why);

	if (!expander)
		return NULL;
	expander->wiring = wiring;
	expander->ports.outputs = pins_of(wiring, ~(signals_t)0);
	expander->ports.inputs = button_pins(wiring, false);
	expander->ports.bus_pins = pins_of(wiring, SIGNALS_BUS);
	if (!ports_open(&expander->ports, options, why)) {
		free(expander);
		return NULL;
	}
	expander->parallel.drive = drive;
	expander->parallel.transport.ops = &ops;
	expander->parallel.transport.has_four_bit_bus = !wiring->pins[SIGNAL_D0].wired;
	expander->parallel.transport.wire_ns = wire_ns(expander, options);
	return &expander->parallel.transport;
}
