/* A module's chips behind the kernel's i2c-dev, on an adapter that speaks I2C or only SMBus. */
#pragma once

#include <stdio.h>

#include "backends/i2c/write_limit.h"
#include "backends/node_watch.h"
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
	int descriptor;		   /* -1 after its node has gone. */
	struct node_watch removal; /* When it is readable, call adapter_check_presence(). */
	unsigned long functions;   /* The kernel's I2C_FUNC_ bits. */
	int bus_khz;		   /* 0 where unknown. */
	int selected_address;
	struct write_limit limit;
	bool is_worth_retrying;
};

/*
 * Claims the module's addresses, so that no other daemon can, and sends nothing. The options must
 * outlive the adapter.
 */
bool adapter_open(struct adapter *adapter, const struct module_options *options,
		  struct reason *why);
void adapter_close(struct adapter *adapter);

/* Opens the device again if it has gone, as a USB adapter does. It must follow any failure. */
bool adapter_reopen(struct adapter *adapter, struct reason *why);

/* Closes the device, and fails, if it has gone. The kernel cannot finish removing it until then. */
bool adapter_check_presence(struct adapter *adapter, struct reason *why);

/* Whether the last failure may have been only a write that was too long. Asking forgets it. */
bool adapter_is_worth_retrying(struct adapter *adapter);

/* These go to the expander or controller. */
bool adapter_send(struct adapter *adapter, const struct message *message, struct reason *why);
bool adapter_read(struct adapter *adapter, int reg, uint8_t *value, struct reason *why);

/* This goes to the LED driver of a colour backlight. */
bool adapter_write_light(struct adapter *adapter, uint8_t reg, uint8_t value, struct reason *why);

/* The I2C backend's part of a bug report. */
void adapter_report(const struct module_options *options, FILE *out);

/* The register that the byte at `index` goes to. */
static inline int message_register(const struct message *message, int index)
{
	return message->alternates ? message->reg ^ (index & 1) : message->reg;
}
