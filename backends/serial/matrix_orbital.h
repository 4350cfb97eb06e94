/* Matrix Orbital's modules, and Adafruit's backpack, which has most of their commands and colour.
 */
#pragma once

#include "backends/serial/link.h"

extern const struct link_protocol matrix_orbital_protocol, adafruit_protocol;
