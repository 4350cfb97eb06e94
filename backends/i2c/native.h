/* A controller with an I2C port of its own: AiP31068, ST7032 or US2066. It is never read. */
#pragma once

#include "backends/transport.h"

struct transport *native_open(const struct module_options *options, struct reason *why);
