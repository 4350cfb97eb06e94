#include "backends/i2c/native.h"

#include <stdlib.h>

#include "backends/hd44780/sequence.h"
#include "backends/i2c/batch.h"
#include "backends/timing.h"

/* A transfer starts with one of these, which says what all its other bytes are. */
enum { CONTROL_INSTRUCTIONS = 0x00, CONTROL_DATA = 0x40 };

struct native {
	struct backend backend;
	struct batch batch;
	int64_t ready_ns;
};

static bool reset(struct backend *backend, enum backlight backlight, struct reason *why)
{
	(void)backlight;
	return batch_reset(&((struct native *)backend)->batch, why);
}

/* No byte can serve as padding, so one that would come too soon starts a new transfer. */
static bool native_write(struct backend *backend, struct transfer transfer, struct reason *why)
{
	struct native *native = (struct native *)backend;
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

static bool flush(struct backend *backend, struct reason *why)
{
	return batch_flush(&((struct native *)backend)->batch, why);
}

static void native_close(struct backend *backend)
{
	adapter_close(&((struct native *)backend)->batch.adapter);
	free(backend);
}

struct backend *native_open(const struct module_options *options, struct reason *why)
{
	static const struct backend_ops ops = {
		.reset = reset,
		.write = native_write,
		.close = native_close,
		.flush = flush,
	};
	struct native *native = backend_allocate(sizeof *native, why);

	if (!native)
		return NULL;
	if (!adapter_open(&native->batch.adapter, options, why)) {
		free(native);
		return NULL;
	}
	const bool can_stream = batch_byte_ns(&native->batch) >= sequence_busy_ns(options, true);

	native->backend.ops = &ops;
	native->backend.wire_ns = batch_cost_ns(&native->batch, can_stream ? 1 : 3);
	return &native->backend;
}
