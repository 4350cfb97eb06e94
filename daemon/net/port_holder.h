/* Tells which server has a port that we could not bind, so that the error can name it. */
#pragma once

#include "daemon/net/lookup.h"

enum port_holder { HOLDER_UNKNOWN, HOLDER_LCDD, HOLDER_LCDMUXD };

/* Sends it one harmless command, and blocks for up to two seconds. The endpoint is a local one. */
enum port_holder port_holder_identify(const struct endpoint *endpoint);
