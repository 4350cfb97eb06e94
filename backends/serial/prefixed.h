/* The protocols in which FE comes before an HD44780 instruction, and any other byte is data. */
#pragma once

#include "backends/serial/link.h"

extern const struct link_protocol los_panel_protocol, lcdserializer_protocol, ezio_protocol;
