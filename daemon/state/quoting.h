/* Writes symbols as the TEXT of a command, so that reading it gives the same symbols. */
#pragma once

#include <event2/buffer.h>

#include "daemon/values/live_text.h"

struct quoting {
	const struct palette *palette; /* The pane's, or NULL. */
	const struct palette *library;
	bool prefers_bare; /* Leaves the quotes out wherever they make no difference. */
};

/* Whether a TEXT can hold the symbol, and would mean the same by it. */
bool quoting_can_hold(const struct quoting *quoting, symbol_t symbol);

/* Adds a command's first words, the text and a newline. What a TEXT cannot hold becomes a blank. */
__attribute__((format(printf, 4, 5))) void quoting_print(const struct quoting *quoting,
							 struct evbuffer *out,
							 struct live_text text, const char *format,
							 ...);
