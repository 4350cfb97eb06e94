/* One field of a JSON payload, as text. */
#pragma once

#include "protocol/reason.h"

/*
 * `path` is keys and array indexes, as in ENERGY.Power[0] or ENERGY.Power.0. A key may itself hold
 * dots, as Tasmota's PM2.5 does. A number keeps the digits that were sent, and null is "".
 * Returns the text for the caller to free, or NULL with the reason.
 */
char *json_field_read(struct span payload, const char *path, struct reason *why);
