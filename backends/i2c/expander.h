/* A module behind an I2C port expander, with any lights and buttons on the spare pins. */
#pragma once

#include "backends/transport.h"

struct transport *expander_open(const struct module_options *options, struct reason *why);
