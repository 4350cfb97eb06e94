/* A model of a whole module at its pins: controllers, glass, and a count of timing faults. */
#pragma once

#include "backends/emulator/chip.h"
#include "backends/hd44780/framebuffer.h"
#include "backends/parallel.h"

struct timing_faults {
	uint64_t busy;	/* A controller was still at work, and missed the write. */
	uint64_t setup; /* RS or RW changed too shortly before E rose, or data before it fell. */
	uint64_t hold;	/* One of them changed too soon after. */
	uint64_t pulse; /* E was high too briefly, or rose again too soon. */
};

struct module_model {
	struct geometry geometry;
	enum rom rom;
	enum chip_kind kind;
	int oscillator_khz;
	struct chip chips[CONTROLLERS_MAX];

	signals_t signals;
	int64_t control_changed_ns, data_changed_ns;
	int64_t rose_ns[CONTROLLERS_MAX], fell_ns[CONTROLLERS_MAX];
	struct timing_faults faults;
};

/* Call model_power_up() next. */
void model_init(struct module_model *model, const struct module_options *options);

/* Gives it power, or cuts and restores it, while the pins stand at `signals`. */
void model_power_up(struct module_model *model, signals_t signals, int64_t now_ns);

/* Times must not run backwards. */
void model_drive(struct module_model *model, signals_t signals, int64_t now_ns);

/* A byte for a controller with an I2C port of its own. */
void model_write(struct module_model *model, bool is_data, uint8_t value, int64_t now_ns);

uint64_t model_fault_count(const struct module_model *model);

void model_render(const struct module_model *model, struct framebuffer *glass);
