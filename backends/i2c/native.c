#include "backends/i2c/native.h"

#include <stdlib.h>

#include "backends/device.h"
#include "backends/hd44780/execution_time.h"
#include "backends/i2c/led_driver.h"
#include "backends/i2c/write_queue.h"
#include "backends/timing.h"

/* A transfer starts with one of these, which says what all its other bytes are. */
enum { CONTROL_INSTRUCTIONS = 0x00, CONTROL_DATA = 0x40 };

struct native {
	struct transport transport;
	struct write_queue queue;
	int64_t ready_ns;
	struct led_driver led_driver;
};

static bool reset(struct transport *transport, struct light_level light, struct reason *why)
{
	struct native *native = (struct native *)transport;

	return write_queue_reset(&native->queue, why) &&
	       led_driver_configure(&native->led_driver, why) &&
	       led_driver_set(&native->led_driver, light, why);
}

static bool set_light(struct transport *transport, struct light_level light, struct reason *why)
{
	return led_driver_set(&((struct native *)transport)->led_driver, light, why);
}

/* No byte can serve as padding, so one that would come too soon starts a new transfer. */
static bool native_write(struct transport *transport, struct transfer transfer, struct reason *why)
{
	struct native *native = (struct native *)transport;
	struct write_queue *queue = &native->queue;
	const int control = transfer.kind == TRANSFER_DATA ? CONTROL_DATA : CONTROL_INSTRUCTIONS;
	const int64_t arrival_ns = write_queue_arrival_ns(queue, control);

	if (transfer.kind == TRANSFER_PAUSE) {
		native->ready_ns = timing_later(native->ready_ns, arrival_ns + transfer.busy_ns);
		return true;
	}
	if (arrival_ns < native->ready_ns &&
	    !write_queue_wait(queue, control, native->ready_ns, why))
		return false;
	if (!write_queue_put(queue, control, transfer.value, why))
		return false;
	native->ready_ns = queue->time_ns + transfer.busy_ns;
	return true;
}

static bool flush(struct transport *transport, struct reason *why)
{
	return write_queue_flush(&((struct native *)transport)->queue, why);
}

static bool is_worth_retrying(struct transport *transport)
{
	return adapter_is_worth_retrying(&((struct native *)transport)->queue.adapter);
}

static int removal_descriptor(const struct transport *transport)
{
	return ((const struct native *)transport)->queue.adapter.removal.descriptor;
}

static bool check_presence(struct transport *transport, struct reason *why)
{
	return adapter_check_presence(&((struct native *)transport)->queue.adapter, why);
}

static void native_close(struct transport *transport)
{
	adapter_close(&((struct native *)transport)->queue.adapter);
	free(transport);
}

struct transport *native_open(const struct module_options *options, struct reason *why)
{
	static const struct transport_ops ops = {
		.reset = reset,
		.write = native_write,
		.light = set_light,
		.close = native_close,
		.flush = flush,
		.is_worth_retrying = is_worth_retrying,
		.removal_descriptor = removal_descriptor,
		.check_presence = check_presence,
	};
	struct native *native = device_allocate(sizeof *native, why);

	if (!native)
		return NULL;
	if (!adapter_open(&native->queue.adapter, options, why)) {
		free(native);
		return NULL;
	}
	const bool can_stream =
		write_queue_byte_ns(&native->queue) >= execution_time_ns(options, true);

	native->led_driver.adapter = &native->queue.adapter;
	native->transport.ops = &ops;
	native->transport.wire_ns = write_queue_cost_ns(&native->queue, can_stream ? 1 : 3);
	return &native->transport;
}
