/* The running daemon: puts its parts together, reloads on SIGHUP, and ends on SIGTERM or SIGINT. */
#pragma once

#include "conf/arguments.h"

/* Returns false, having logged why, if it could not start. */
bool service_run(const struct arguments *arguments, struct config *config);
