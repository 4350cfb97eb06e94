/* Pipelines a reader's lines to the server as they arrive, and outlasts the server's restarts. */
#pragma once

#include "client/connection/connection.h"
#include "client/input/command.h"
#include "client/input/reader.h"

enum verdict { VERDICT_SEND, VERDICT_SKIP, VERDICT_REFUSE, VERDICT_STOP };

/* Makes a command of a line, or sets the reason for VERDICT_REFUSE. */
typedef enum verdict translator(const struct options *options, struct span line,
				enum line_status status, struct command *command,
				struct reason *why);

/* Returns when the input has ended and all is answered. Refused lines are reported and passed. */
enum outcome pipeline_run(struct connection *connection, struct reader *reader,
			  translator *translate);
