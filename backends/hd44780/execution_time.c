#include "backends/hd44780/execution_time.h"

#include "backends/timing.h"

/* The times at REFERENCE_KHZ. They scale with the oscillator. */
enum {
	REFERENCE_KHZ = 190,
	INSTRUCTION_US = 53,
	DATA_US = 61, /* The address counter moves after the write is done. */
	CLEAR_US = 2160,
	WS0010_WRITE_US = 600, /* The most that Newhaven gives for its modules. */
};

enum { WS0010_CLEAR_US = 6200 }; /* This does not scale. */

static int32_t scaled_ns(const struct module_options *options, int reference_us)
{
	return (int32_t)(MICROSECONDS(reference_us) * REFERENCE_KHZ / options->oscillator_khz);
}

int32_t execution_time_ns(const struct module_options *options, bool is_data)
{
	if (options->controller == CONTROLLER_WS0010)
		return scaled_ns(options, WS0010_WRITE_US);
	return scaled_ns(options, is_data ? DATA_US : INSTRUCTION_US);
}

int32_t execution_time_of_clear_ns(const struct module_options *options)
{
	const int least_us = options->controller == CONTROLLER_WS0010 ? WS0010_CLEAR_US : 0;

	return (int32_t)timing_later(scaled_ns(options, CLEAR_US), MICROSECONDS(least_us));
}
