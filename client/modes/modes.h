/* What the program can do with an open connection. Each reports its own failures. */
#pragma once

#include "client/connection/connection.h"

typedef enum outcome mode_run(struct connection *connection);

mode_run run_direct, run_send, run_tail, run_watch, run_snapshot;
