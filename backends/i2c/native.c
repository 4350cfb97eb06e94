#include "backends/i2c/native.h"

#include <stdlib.h>

#include "backends/device.h"
#include "backends/hd44780/sequence.h"
#include "backends/i2c/batch.h"
#include "backends/timing.h"

/* A transfer starts with one of these, which says what all its other bytes are. */
enum { CONTROL_INSTRUCTIONS = 0x00, CONTROL_DATA = 0x40 };

struct native {
	struct transport transport;
	struct batch batch;
	int64_t ready_ns;
};

static bool reset(struct transport *transport, enum backlight backlight, struct reason *why)
{
	(void)backlight;
	return batch_reset(&((struct native *)transport)->batch, why);
}

/* No byte can serve as padding, so one that would come too soon starts a new transfer. */
static bool native_write(struct transport *transport, struct transfer transfer, struct reason *why)
{
	struct native *native = (struct native *)transport;
	struct batch *batch = &native->batch;
	const int control = transfer.kind == TRANSFER_DATA ? CONTROL_DATA : CONTROL_INSTRUCTIONS;
	const int64_t arrival_ns = batch_arrival_ns(batch, control);

	if (transfer.kind == TRANSFER_PAUSE) {
		native->ready_ns = timing_later(native->ready_ns, arrival_ns + transfer.busy_ns);
		return true;
	}
	if (arrival_ns < native->ready_ns && !batch_wait(batch, control, native->ready_ns, why))
		return false;
	if (!batch_put(batch, control, transfer.value, why))
		return false;
	native->ready_ns = batch->time_ns + transfer.busy_ns;
	return true;
}

static bool flush(struct transport *transport, struct reason *why)
{
	return batch_flush(&((struct native *)transport)->batch, why);
}

static void native_close(struct transport *transport)
{
	adapter_close(&((struct native *)transport)->batch.adapter);
	free(transport);
}

struct transport *native_open(const struct module_options *options, struct reason *why)
{
	static const struct transport_ops ops = {
		.reset = reset,
		.write = native_write,
		.close = native_close,
		.flush = flush,
	};
	struct native *native = device_allocate(sizeof *native, why);

	if (!native)
		return NULL;
	if (!adapter_open(&native->batch.adapter, options, why)) {
		free(native);
		return NULL;
	}
	const bool can_stream = batch_byte_ns(&native->batch) >= sequence_busy_ns(options, true);

	native->transport.ops = &ops;
	native->transport.wire_ns = batch_cost_ns(&native->batch, can_stream ? 1 : 3);
	return &native->transport;
}
