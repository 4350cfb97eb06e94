/* What the program can do with an open link. Each reports its own failures. */
#pragma once

#include "client/link.h"

typedef enum outcome mode_run(struct link *link);

mode_run run_direct, run_send, run_tail, run_watch, run_snapshot;
