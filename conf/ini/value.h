/* Values that settings have and commands do not. `what` names the value in the reason. */
#pragma once

#include "protocol/reason.h"

/* Reads on or off, also as yes or no, true or false, and 1 or 0. */
bool value_to_switch(struct span text, const char *what, bool *is_on, struct reason *why);

/*
 * If a setting's `raw` value is one string in double quotes, in which a backslash escapes the next
 * byte, returns it with its quotes and without any comment. Otherwise returns an empty span.
 */
struct span value_escaped_string(struct span raw);

/* Makes a path absolute. A relative one starts beside `file`, or if that is NULL in ".". */
bool value_to_path(struct span text, const char *what, const char *file, char *path, size_t size,
		   struct reason *why);
