/* How the common I2C backpacks are wired. */
#pragma once

#include <stddef.h>

#include "backends/options.h"

struct preset {
	char name[16]; /* A pointer would need relocating, and the table private memory. */
	enum expander_kind expander;
	struct wiring wiring;
};

/* Returns NULL past the end. The first is the default. */
const struct preset *preset_at(size_t index);
