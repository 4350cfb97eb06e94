/* Sends a reader's lines as commands, ahead of their answers, and outlasts the server's restarts.
 */
#pragma once

#include "client/connection/connection.h"
#include "client/input/reader.h"

/* Returns when the input has ended and all is answered. Refused lines are reported and passed. */
enum outcome pipeline_run(struct connection *connection, struct reader *reader);
