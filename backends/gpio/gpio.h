/* A module on GPIO lines. They are only ever outputs, since a 5 V module would harm a 3.3 V host.
 */
#pragma once

#include "backends/backend.h"

struct backend *gpio_open(const struct module_options *options, struct fault *fault);
