/* Matrix Orbital's modules, and Adafruit's backpack, which copies them and adds colour. */
#pragma once

#include "backends/serial/link.h"

extern const struct link_protocol matrix_orbital_protocol, adafruit_protocol;
