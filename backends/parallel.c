#include "backends/parallel.h"

#include "backends/timing.h"

/* The figures for 3 V, which also serve at 5 V. */
enum {
	SETUP_NS = 60,	      /* RS settles before E rises. */
	ENABLE_HIGH_NS = 450, /* This covers the 195 ns in which data settles before E falls. */
	ENABLE_LOW_NS = 550,  /* The rest of a 1000 ns cycle. */
	HOLD_NS = 20,	      /* RS and data stay after E falls. */
};

static bool change(struct parallel *parallel, signals_t signals, int64_t earliest_ns,
		   struct reason *why)
{
	parallel->signals = signals;
	return parallel->drive(parallel, signals,
			       timing_later(earliest_ns, parallel->changed_ns + HOLD_NS), why);
}

static int64_t ready_time(const struct parallel *parallel, unsigned controllers)
{
	int64_t ready_ns = 0;

	for (int i = 0; i < CONTROLLERS_MAX; i++)
		if (controllers >> i & 1)
			ready_ns = timing_later(ready_ns, parallel->ready_ns[i]);
	return ready_ns;
}

static void mark_busy(struct parallel *parallel, unsigned controllers, int32_t busy_ns)
{
	for (int i = 0; i < CONTROLLERS_MAX; i++)
		if (controllers >> i & 1)
			parallel->ready_ns[i] =
				timing_later(parallel->ready_ns[i], parallel->changed_ns + busy_ns);
}

static bool select_register(struct parallel *parallel, bool is_data, struct reason *why)
{
	const signals_t rs = SIGNAL_BIT(SIGNAL_RS);
	const signals_t signals = is_data ? parallel->signals | rs : parallel->signals & ~rs;

	return signals == parallel->signals || change(parallel, signals, 0, why);
}

/* Data is latched as E falls, so it can change as E rises, which saves a step. */
static bool pulse(struct parallel *parallel, unsigned controllers, unsigned data,
		  struct reason *why)
{
	const signals_t low = (parallel->signals & ~(signals_t)SIGNALS_DATA) | data << SIGNAL_D0;
	const int64_t rise_ns =
		timing_later(ready_time(parallel, controllers), parallel->changed_ns + SETUP_NS);

	if (!change(parallel, low | controllers << SIGNAL_E, rise_ns, why) ||
	    !change(parallel, low, parallel->changed_ns + ENABLE_HIGH_NS, why))
		return false;
	mark_busy(parallel, controllers, ENABLE_LOW_NS);
	return true;
}

static bool send_value(struct parallel *parallel, struct transfer transfer, struct reason *why)
{
	if (!select_register(parallel, transfer.kind == TRANSFER_DATA, why))
		return false;
	if (transfer.kind != TRANSFER_NIBBLE) {
		if (!parallel->transport.has_four_bit_bus)
			return pulse(parallel, transfer.controllers, transfer.value, why);
		if (!pulse(parallel, transfer.controllers, transfer.value & 0xF0U, why))
			return false;
	}
	return pulse(parallel, transfer.controllers, (transfer.value & 0x0FU) << 4, why);
}

bool parallel_write(struct transport *transport, struct transfer transfer, struct reason *why)
{
	struct parallel *parallel = (struct parallel *)transport;

	if (transfer.kind != TRANSFER_PAUSE && !send_value(parallel, transfer, why))
		return false;
	mark_busy(parallel, transfer.controllers, transfer.busy_ns);
	return true;
}

signals_t parallel_rest(enum backlight backlight)
{
	return (backlight ? SIGNAL_BIT(SIGNAL_BACKLIGHT) : 0) | (signals_t)backlight << SIGNAL_RED;
}

signals_t parallel_levels(const struct wiring *wiring, signals_t signals)
{
	for (int signal = SIGNAL_BACKLIGHT; signal < SIGNAL_COUNT; signal++)
		if (wiring->pins[signal].active_low)
			signals ^= SIGNAL_BIT(signal);
	return signals;
}

bool parallel_reset(struct transport *transport, struct light_level light, struct reason *why)
{
	return change((struct parallel *)transport, parallel_rest(light.colour), 0, why);
}

bool parallel_light(struct transport *transport, struct light_level light, struct reason *why)
{
	struct parallel *parallel = (struct parallel *)transport;
	const signals_t signals = (parallel->signals & SIGNALS_BUS) | parallel_rest(light.colour);

	return signals == parallel->signals || change(parallel, signals, 0, why);
}
