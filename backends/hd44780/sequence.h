/* The fixed sequences that bring each kind of controller to a known mode, and their timing. */
#pragma once

#include "backends/transport.h"

enum { SEQUENCE_LENGTH_MAX = 40 };

/* Its transfers go to all controllers at once. */
struct sequence {
	const struct module_options *options;
	bool has_four_bit_bus;
	int count;
	struct transfer transfers[SEQUENCE_LENGTH_MAX];
};

/* From any state, to a cleared display that is on, without a cursor. */
void sequence_start(struct sequence *sequence);

/*
 * These three, in order, do the same without clearing, and change nothing that shows on a
 * controller that was well, but for hiding the cursor. Other writes may come between them.
 */
void sequence_settle(struct sequence *sequence);
void sequence_wake(struct sequence *sequence);
void sequence_restore(struct sequence *sequence);

/* How long an ordinary instruction or a byte of data keeps a controller busy. */
int32_t sequence_busy_ns(const struct module_options *options, bool is_data);

/* Whether the address counter is known to run from the end of one line into the other. */
bool sequence_counter_wraps(const struct module_options *options);
