/*
 * Gathers bytes into few transfers, and reckons when each arrives. Its clock counts the wire at
 * full speed and the real pauses between transfers, so real intervals are never shorter than its.
 */
#pragma once

#include "backends/i2c/adapter.h"

struct batch {
	struct adapter adapter;
	struct message message; /* Held back. Its owner sets `alternates`. */
	int64_t time_ns;	/* Of the last byte, or later. */
	int64_t real_ns;	/* With nothing held back, the real time that matches it. */
};

/* Drops what a failure left behind, and revives the adapter. */
bool batch_reset(struct batch *batch, struct reason *why);

bool batch_put(struct batch *batch, int reg, uint8_t byte, struct reason *why);
bool batch_flush(struct batch *batch, struct reason *why);

/* When a byte would arrive if it were put now. */
int64_t batch_arrival_ns(struct batch *batch, int reg);

/* Flushes, then waits until a byte would arrive no sooner than `time_ns`. */
bool batch_wait(struct batch *batch, int reg, int64_t time_ns, struct reason *why);

/* The least time for one byte on the wire. */
int32_t batch_byte_ns(const struct batch *batch);

/* The likely most for that many, with the addresses between the pieces that they are sent in. */
int32_t batch_cost_ns(const struct batch *batch, int bytes);
