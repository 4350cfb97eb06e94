/* What the LCDproc dialect gets from the session and the direct commands. */
#pragma once

#include "daemon/lcdproc/lcdproc.h"

/* Its session is a struct client. */
extern const struct lcdproc_host client_as_lcdproc_host;
