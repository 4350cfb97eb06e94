/* The kinds of backend. The configuration and the bus thread both find them here. */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "backends/backend.h"

/* The value of `[display] backend` for an enum backend_kind, or NULL past the last. */
const char *backend_name(size_t kind);

/* Sends nothing to the module. The options must outlive the backend. Returns NULL with a reason. */
struct backend *backend_open(const struct module_options *options, struct reason *why);

struct backend_traits backend_traits(const struct module_options *options);

/*
 * Prints what a bug report needs to know of the device, as lines of `name: value`. It sends nothing
 * to the module and claims nothing, so it works beside a running daemon.
 */
void backend_report(const struct module_options *options, FILE *out);
