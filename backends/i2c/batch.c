#include "backends/i2c/batch.h"

#include "backends/timing.h"

/* A bus of unknown speed is probably the first, but may be the second. */
enum { STANDARD_KHZ = 100, FAST_KHZ = 400 };

enum { CLOCKS_PER_BYTE = 9 };

static int32_t byte_ns(const struct batch *batch, int khz_if_unknown)
{
	const int khz = batch->adapter.bus_khz ? batch->adapter.bus_khz : khz_if_unknown;

	return (int32_t)(MILLISECONDS(CLOCKS_PER_BYTE) / khz);
}

int32_t batch_byte_ns(const struct batch *batch)
{
	return byte_ns(batch, FAST_KHZ);
}

int32_t batch_cost_ns(const struct batch *batch, int bytes)
{
	const int header = batch->adapter.options->i2c.expander != EXPANDER_PCF8574;
	const int piece = batch->adapter.piece_max;

	return (int32_t)((int64_t)byte_ns(batch, STANDARD_KHZ) * bytes * (1 + piece) /
			 (piece - header));
}

bool batch_reset(struct batch *batch, struct reason *why)
{
	batch->message.count = 0;
	batch->real_ns = timing_now_ns();
	return adapter_revive(&batch->adapter, why);
}

bool batch_flush(struct batch *batch, struct reason *why)
{
	if (batch->message.count == 0)
		return true;
	const bool is_sent = adapter_send(&batch->adapter, &batch->message, why);

	batch->message.count = 0;
	batch->real_ns = timing_now_ns();
	return is_sent;
}

static bool continues_message(const struct message *message, int reg)
{
	return message->count > 0 && message->count < MESSAGE_BYTES_MAX &&
	       reg == message_register(message, message->count);
}

int64_t batch_arrival_ns(struct batch *batch, int reg)
{
	const int header = continues_message(&batch->message, reg) ? 0 : 1 + (reg != NO_REGISTER);

	if (batch->message.count == 0) {
		const int64_t now_ns = timing_now_ns();

		batch->time_ns += now_ns - batch->real_ns;
		batch->real_ns = now_ns;
	}
	return batch->time_ns + (header + 1) * (int64_t)batch_byte_ns(batch);
}

bool batch_put(struct batch *batch, int reg, uint8_t byte, struct reason *why)
{
	if (!continues_message(&batch->message, reg)) {
		if (!batch_flush(batch, why))
			return false;
		batch->message.reg = reg;
	}
	batch->time_ns = batch_arrival_ns(batch, reg);
	batch->message.bytes[batch->message.count++] = byte;
	return true;
}

bool batch_wait(struct batch *batch, int reg, int64_t time_ns, struct reason *why)
{
	if (!batch_flush(batch, why))
		return false;
	const int64_t early_ns = time_ns - batch_arrival_ns(batch, reg);

	timing_wait_until(batch->real_ns + early_ns);
	return true;
}
