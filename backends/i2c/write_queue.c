#include "backends/i2c/write_queue.h"

#include "backends/timing.h"

/* A bus of unknown speed probably runs at the standard rate, but must work at the fast one. */
enum { STANDARD_KHZ = 100, FAST_KHZ = 400 };

enum { CLOCKS_PER_BYTE = 9 };

static int32_t byte_ns(const struct write_queue *queue, int khz_if_unknown)
{
	const int khz = queue->adapter.bus_khz ? queue->adapter.bus_khz : khz_if_unknown;

	return (int32_t)(MILLISECONDS(CLOCKS_PER_BYTE) / khz);
}

int32_t write_queue_byte_ns(const struct write_queue *queue)
{
	return byte_ns(queue, FAST_KHZ);
}

int32_t write_queue_cost_ns(const struct write_queue *queue, int bytes)
{
	const int header = queue->adapter.options->i2c.expander != EXPANDER_PCF8574;
	const int piece = queue->adapter.limit.bytes;

	return (int32_t)((int64_t)byte_ns(queue, STANDARD_KHZ) * bytes * (1 + piece) /
			 (piece - header));
}

bool write_queue_reset(struct write_queue *queue, struct reason *why)
{
	queue->message.count = 0;
	queue->real_ns = timing_now_ns();
	return adapter_reopen(&queue->adapter, why);
}

bool write_queue_flush(struct write_queue *queue, struct reason *why)
{
	if (queue->message.count == 0)
		return true;
	const bool is_sent = message_send(&queue->adapter, &queue->message, why);

	queue->message.count = 0;
	queue->real_ns = timing_now_ns();
	return is_sent;
}

static bool continues_message(const struct message *message, int reg)
{
	return message->count > 0 && message->count < MESSAGE_BYTES_MAX &&
	       reg == message_register(message, message->count);
}

int64_t write_queue_arrival_ns(struct write_queue *queue, int reg)
{
	const int header = continues_message(&queue->message, reg) ? 0 : 1 + (reg != NO_REGISTER);

	if (queue->message.count == 0) {
		const int64_t now_ns = timing_now_ns();

		queue->time_ns += now_ns - queue->real_ns;
		queue->real_ns = now_ns;
	}
	return queue->time_ns + (header + 1) * (int64_t)write_queue_byte_ns(queue);
}

bool write_queue_put(struct write_queue *queue, int reg, uint8_t byte, struct reason *why)
{
	if (!continues_message(&queue->message, reg)) {
		if (!write_queue_flush(queue, why))
			return false;
		queue->message.reg = reg;
	}
	queue->time_ns = write_queue_arrival_ns(queue, reg);
	queue->message.bytes[queue->message.count++] = byte;
	return true;
}

bool write_queue_wait(struct write_queue *queue, int reg, int64_t time_ns, struct reason *why)
{
	if (!write_queue_flush(queue, why))
		return false;
	const int64_t early_ns = time_ns - write_queue_arrival_ns(queue, reg);

	timing_wait_until(queue->real_ns + early_ns);
	return true;
}
