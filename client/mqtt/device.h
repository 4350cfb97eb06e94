/* The panel as a device of Home Assistant: the JSON of its MQTT device discovery. */
#pragma once

#include "client/mqtt/config.h"

/* All that the description depends on. */
struct device {
	const char *name;
	int columns, rows;
	bool can_dim;
	struct key_names keys;
};

/*
 * Returns JSON for the caller to free, or NULL without memory. Rows beyond the device's, up to
 * `former_rows`, are described in the way that makes Home Assistant remove them.
 */
char *device_describe(const struct device *device, int former_rows);

/* How many rows an earlier description had. 0 if it is no description. */
int device_rows_in(struct span description);
