/* How long a write keeps a controller busy. The driver waits that long, and never reads it. */
#pragma once

#include "backends/options.h"

/* For an ordinary instruction, or a byte of data. */
int32_t execution_time_ns(const struct module_options *options, bool is_data);

/* For Clear Display and Return Home. */
int32_t execution_time_of_clear_ns(const struct module_options *options);
