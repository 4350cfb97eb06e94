/* The backend for controllers that the host drives itself, through any transport. */
#pragma once

#include "backends/backend.h"
#include "backends/transport.h"

/*
 * Takes over the transport, even on failure. A transport of NULL, from an opening that failed,
 * gives NULL and leaves the reason as it is. The options must outlive the backend.
 */
struct backend *driver_open(const struct module_options *options, struct transport *transport,
			    struct reason *why);

/* Of a backend that driver_open() made. */
struct transport *driver_transport(struct backend *backend);
