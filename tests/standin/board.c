#include "tests/standin/board.h"

#include <errno.h>
#include <linux/i2c.h>
#include <string.h>

#include "backends/timing.h"
#include "tests/standin/wire.h"

enum {
	POWERED_FOR_MS = 1000,
	OVERSLEEP_US =
		100, /* The end of a wait is spun, so that a late wake-up is not the wire's. */
};

void (*board_observer)(const struct module_model *model);

/* The chip pulls up data lines that are not wired, and users ground RW. */
static signals_t signals_at(const struct wiring *wiring, uint32_t pins)
{
	signals_t signals = 0;

	for (int signal = 0; signal < SIGNAL_COUNT; signal++) {
		const struct pin *pin = &wiring->pins[signal];

		if (pin->wired ? (pins >> pin->number & 1) != pin->active_low
			       : (SIGNAL_BIT(signal) & SIGNALS_DATA) != 0)
			signals |= SIGNAL_BIT(signal);
	}
	return signals;
}

static void power_up(struct board *board)
{
	const uint32_t pins =
		board->options.backend == BACKEND_GPIO ? board->line_levels : wire_power_up(board);

	model_power_up(&board->model, signals_at(&board->options.wiring, pins),
		       board_now_ns(board) - MILLISECONDS(POWERED_FOR_MS));
}

void board_init(struct board *board, const struct module_options *options)
{
	pthread_mutexattr_t attributes;

	*board = (struct board){
		.settings = { .bus_khz = options->i2c.bus_khz ? options->i2c.bus_khz : 100,
			      .functions = I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL },
		.options = *options,
	};
	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
	pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
	pthread_mutex_init(&board->lock, &attributes);
	pthread_mutexattr_destroy(&attributes);
	model_init(&board->model, options);
	power_up(board);
}

void board_lock(struct board *board)
{
	if (pthread_mutex_lock(&board->lock) == EOWNERDEAD)
		pthread_mutex_consistent(&board->lock);
}

void board_unlock(struct board *board)
{
	pthread_mutex_unlock(&board->lock);
}

int64_t board_now_ns(const struct board *board)
{
	return timing_now_ns() + board->gained_ns;
}

void board_spend(struct board *board, int64_t duration_ns)
{
	if (!board->settings.takes_wire_time) {
		board->gained_ns += duration_ns;
		return;
	}
	const int64_t end_ns = timing_now_ns() + duration_ns;

	board_unlock(board);
	timing_wait_until(end_ns - MICROSECONDS(OVERSLEEP_US));
	timing_wait_until(end_ns);
	board_lock(board);
}

void board_harm(struct board *board, enum board_harm harm, int controller, uint8_t value)
{
	struct chip *chip = &board->model.chips[controller];
	const int64_t long_ago_ns = board_now_ns(board) - MILLISECONDS(POWERED_FOR_MS);

	if (harm == HARM_POWER_CUT)
		power_up(board);
	else if (harm == HARM_STRAY_PULSE)
		chip_strobe(chip, false, (uint8_t)(value << 4 | 0x0F), long_ago_ns);
	else if (harm == HARM_SCRAMBLED_CGRAM)
		chip_scramble(chip);
	else
		chip_write(chip, false, value, long_ago_ns);
}

static void take_note(struct board *board, const struct chip *before, int64_t time_ns)
{
	struct board_counters *counters = &board->counters;

	for (int i = 0; i < board->options.geometry.controllers; i++) {
		const struct chip *chip = &board->model.chips[i];

		if (chip->writes == before[i].writes)
			continue;
		if (counters->writes++ == 0)
			counters->first_write_ns = time_ns;
		if (memcmp(chip->ddram, before[i].ddram, sizeof chip->ddram) != 0 ||
		    memcmp(chip->cgram, before[i].cgram, sizeof chip->cgram) != 0)
			counters->last_change_ns = time_ns;
		if (board_observer)
			board_observer(&board->model);
	}
}

void board_drive(struct board *board, uint32_t pins, int64_t time_ns)
{
	const signals_t signals = signals_at(&board->options.wiring, pins);
	struct chip before[CONTROLLERS_MAX];

	board->counters.light_changes +=
		((signals ^ board->model.signals) & ~(signals_t)SIGNALS_BUS) != 0;
	memcpy(before, board->model.chips, sizeof before);
	model_drive(&board->model, signals, time_ns);
	take_note(board, before, time_ns);
}

void board_write(struct board *board, bool is_data, uint8_t value, int64_t time_ns)
{
	struct chip before[CONTROLLERS_MAX];

	memcpy(before, board->model.chips, sizeof before);
	model_write(&board->model, is_data, value, time_ns);
	take_note(board, before, time_ns);
}
