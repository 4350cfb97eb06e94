/* One device behind the kernel's i2c-dev, on an adapter that speaks I2C or only SMBus. */
#pragma once

#include "backends/options.h"
#include "protocol/reason.h"

/* At 100 kHz, others on the bus wait 12 ms for such a message. */
enum { MESSAGE_BYTES_MAX = 128, NO_REGISTER = -1 };

/* Bytes that all go to one register, or alternate between a pair. It may be sent in pieces. */
struct message {
	int reg; /* Or NO_REGISTER. */
	bool alternates;
	int count;
	uint8_t bytes[MESSAGE_BYTES_MAX];
};

struct adapter {
	const struct module_options *options;
	int descriptor;		 /* -1 after its node has gone. */
	unsigned long functions; /* The kernel's I2C_FUNC_ bits. */
	int piece_max;		 /* Bytes after the address, in one transfer. */
	int bus_khz;		 /* 0 where unknown. */
};

/* Sends nothing. The options must outlive the adapter. */
bool adapter_open(struct adapter *adapter, const struct module_options *options,
		  struct reason *why);
void adapter_close(struct adapter *adapter);

/* Opens the device again if it has gone, as a USB adapter does. It must follow any failure. */
bool adapter_reopen(struct adapter *adapter, struct reason *why);

bool adapter_send(struct adapter *adapter, const struct message *message, struct reason *why);
bool adapter_read(struct adapter *adapter, int reg, uint8_t *value, struct reason *why);

/* The register that the byte at `index` goes to. */
static inline int message_register(const struct message *message, int index)
{
	return message->alternates ? message->reg ^ (index & 1) : message->reg;
}
