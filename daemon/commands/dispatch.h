/* Decides what a line is: a direct command, an LCDproc one, or not for us at all. */
#pragma once

#include "daemon/commands/session.h"

/* Runs the line and answers it, unless it leaves the session waiting or over. */
void dispatch_line(struct session *session, struct span line, enum line_status status,
		   int64_t now_ms);
