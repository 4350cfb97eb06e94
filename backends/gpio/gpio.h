/* A module on GPIO lines. It is never read, since at 5 V it would harm a 3.3 V host. */
#pragma once

#include <stdio.h>

#include "backends/backend.h"

struct backend *gpio_open(const struct module_options *options, struct reason *why);
void gpio_report(const struct module_options *options, FILE *out);
