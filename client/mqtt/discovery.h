/* Announces the panel to Home Assistant: at each connection, on a change, and when it starts. */
#pragma once

#include "client/mqtt/broker.h"
#include "client/mqtt/device.h"
#include "client/mqtt/panel.h"

struct discovery {
	struct broker *broker;
	bool is_enabled;
	struct topic config_topic, status_topic;
	struct device device;
	int former_rows; /* Of the description that the broker had retained. */
	bool is_due;
};

/* `discovery` must be zeroed. */
void discovery_init(struct discovery *discovery, struct broker *broker);

/* Call it at each connection to the broker or the daemon. */
void discovery_subscribe(struct discovery *discovery);

/* Takes any publication. True if it says that Home Assistant has started. */
bool discovery_receive(struct discovery *discovery, const struct publication *publication);

/* Home Assistant ignores a key that was not announced, so this adds one that is new. */
void discovery_add_key(struct discovery *discovery, const char *key);

/* Publishes the description if that is due. */
void discovery_advance(struct discovery *discovery, const struct panel_state *state);

/* Makes Home Assistant delete the device. It works with discovery turned off too. */
void discovery_remove(struct discovery *discovery);
