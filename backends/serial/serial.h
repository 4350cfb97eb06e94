/* Modules on a serial line, real or over USB. */
#pragma once

#include <stddef.h>
#include <stdio.h>

#include "backends/backend.h"

/* The value of `[serial] protocol` for an enum serial_protocol, or NULL past the last. */
const char *serial_protocol_name(size_t protocol);

/* Refuses options that the protocol cannot serve. The geometry must be complete. */
bool serial_check(const struct module_options *options, struct reason *why);

/* These make its row in the table of backends. A port that is not there yet is no failure. */
struct backend *serial_open(const struct module_options *options, struct reason *why);
struct backend_traits serial_traits(const struct module_options *options);
void serial_report(const struct module_options *options, FILE *out);
