/* The running daemon: puts its parts together, reloads on SIGHUP, and ends on SIGTERM or SIGINT. */
#pragma once

#include "conf/arguments.h"

/*
 * Returns the exit status, having logged the cause of a failure. EX_CONFIG means that another try
 * would fail too; EXIT_FAILURE is for what may pass, such as a missing device or a taken port.
 */
int service_main(const struct arguments *arguments, struct config *config);
