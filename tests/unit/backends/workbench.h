/* The real driver and backends on a stand-in board, with a simulated clock. One runs at a time. */
#pragma once

#include "backends/hd44780/driver.h"
#include "backends/hd44780/instruction.h"
#include "backends/table.h"
#include "backends/timing.h"
#include "tests/standin/board.h"
#include "tests/unit/unit.h"

enum link { LINK_EXPANDER, LINK_GPIO, LINK_NATIVE };

/* What is left out is as on a 20x4 with the usual backpack, at 100 kHz and 190 kHz. */
struct setup {
	const char *name;
	enum link link;
	enum controller_kind controller;
	const char *preset;
	struct geometry geometry;
	enum layout layout;
	int oscillator_khz;
	int bus_khz;
	int functions, transfer_max, refusal; /* The adapter's. */
	enum light_kind light;
	bool has_8_bits;    /* On GPIO lines, or on both ports of an MCP23017. */
	bool hides_bus_khz; /* From the configuration. */
};

#define SIZE(width, height) .geometry.columns = (width), .geometry.rows = (height)
#define TALL_FONT .geometry.cell_height = CELL_HEIGHT_5X10

/* Each kind of module on each kind of bus. It ends with one that has no name. */
extern const struct setup setups[];

struct workbench {
	const char *name;
	struct module_options options;
	struct board board;
	struct backend *backend;
	struct image image; /* The test's to change. It starts blank and lit. */
	struct reason why;
};

#define assert_on(bench, condition)                                                          \
	do {                                                                                 \
		if (!(condition))                                                            \
			fail_msg("%s: %s %s", (bench)->name, #condition, (bench)->why.text); \
	} while (0)

/* The steps of workbench_start(), for a test that comes between them. */
void workbench_wire(struct workbench *bench, const struct setup *setup);
void workbench_open(struct workbench *bench);

/* One call of the backend each, with the workbench's image and reason. */
bool workbench_try_start(struct workbench *bench);
bool workbench_try_draw(struct workbench *bench);
bool workbench_try_slice(struct workbench *bench, int64_t *rest_ns);

/* Leaves the module initialised and idle. */
void workbench_start(struct workbench *bench, const struct setup *setup);
void workbench_close(struct workbench *bench);

/* Draws the image on an idle bus, checks the glass, and returns what that took. */
struct board_counters workbench_draw(struct workbench *bench);

/* One whole repair, with its rests. */
void workbench_repair(struct workbench *bench);

/* Whether the glass shows the image: pixels, cursor, and such lights as are wired. */
bool workbench_shows_image(const struct workbench *bench);
uint64_t workbench_timing_faults(const struct workbench *bench);

/* Fills the image with text. Each cell differs from one seed to the next. */
void workbench_fill(struct workbench *bench, int seed);

/* Changes a few or many of the image's cells and slots, and at times its cursor and light. */
void workbench_shuffle(struct workbench *bench, struct dice *dice);

void clock_advance(int64_t duration_ns);
