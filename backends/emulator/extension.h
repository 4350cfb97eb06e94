/* The instructions that later controllers added, as far as they decide what the glass shows. */
#pragma once

#include "backends/emulator/chip.h"

/* Whether these flags of a Function Set select the extended instructions. */
bool extension_is_selected(enum chip_kind kind, uint8_t flags);

/* Carries out a write that an HD44780 would read otherwise. Returns false for any other. */
bool extension_take(struct chip *chip, bool is_data, uint8_t value);
