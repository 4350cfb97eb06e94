/*
 * Gathers bytes into few I2C transfers, and works out when each byte reaches the chip.
 *
 * The queue has a clock of its own. It advances by each byte's time on the wire at full speed, and
 * by the real pauses between transfers, so a real interval is never shorter than it says.
 */
#pragma once

#include "backends/i2c/message.h"

struct write_queue {
	struct adapter adapter;
	struct message message; /* Not yet sent. The queue's owner sets `alternates`. */
	int64_t time_ns;	/* The queue's clock: when the last byte arrived, or later. */
	int64_t real_ns;	/* While the message is empty, the real time at `time_ns`. */
};

/* Drops what a failure left behind, and reopens the adapter if it had gone. */
bool write_queue_reset(struct write_queue *queue, struct reason *why);

bool write_queue_put(struct write_queue *queue, int reg, uint8_t byte, struct reason *why);
bool write_queue_flush(struct write_queue *queue, struct reason *why);

/* When a byte would arrive if it were put now. */
int64_t write_queue_arrival_ns(struct write_queue *queue, int reg);

/* Flushes, then waits until a byte would arrive no sooner than `time_ns`. */
bool write_queue_wait(struct write_queue *queue, int reg, int64_t time_ns, struct reason *why);

/* The least time for one byte on the wire. */
int32_t write_queue_byte_ns(const struct write_queue *queue);

/* The most that so many bytes are likely to take, with the address that starts each transfer. */
int32_t write_queue_cost_ns(const struct write_queue *queue, int bytes);
