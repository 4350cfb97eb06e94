/* Transfers to and from a module's chips, in whatever pieces and form the adapter takes. */
#pragma once

#include "backends/i2c/adapter.h"

enum { MESSAGE_BYTES_MAX = WRITE_BYTES_MAX - 1, NO_REGISTER = -1 };

/* Bytes that all go to one register, or alternate between a pair. It may be sent in pieces. */
struct message {
	int reg; /* Or NO_REGISTER. */
	bool alternates;
	int count;
	uint8_t bytes[MESSAGE_BYTES_MAX];
};

/* The register that the byte at `index` goes to. */
static inline int message_register(const struct message *message, int index)
{
	return message->alternates ? message->reg ^ (index & 1) : message->reg;
}

/* These go to the expander or controller. */
bool message_send(struct adapter *adapter, const struct message *message, struct reason *why);
bool message_read(struct adapter *adapter, int reg, uint8_t *value, struct reason *why);

/* This goes to the LED driver of a colour backlight. */
bool message_to_light(struct adapter *adapter, uint8_t reg, uint8_t value, struct reason *why);
