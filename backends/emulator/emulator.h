/* A backend whose pins lead to a model of the module. Its clock is virtual, so it never sleeps. */
#pragma once

#include "backends/backend.h"
#include "backends/emulator/model.h"

struct emulator {
	struct parallel parallel;
	struct module_model model;
};

/* Its driver_transport() is the start of a `struct emulator`. */
struct backend *emulator_open(const struct module_options *options, struct reason *why);
struct backend_traits emulator_traits(const struct module_options *options);
