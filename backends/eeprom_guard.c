#include "backends/eeprom_guard.h"

#include "backends/timing.h"

enum {
	STILL_MS = 3000, /* Longer than either phase of any blinking. */
	QUICK_CHANGES_MAX = 6,

	/* At this rate the EEPROM lasts more than five years. Unused writes are saved up. */
	WRITE_INTERVAL_MS = 30 * 60 * 1000,
	SAVED_WRITES_MAX = 60,
};

static bool is_still(const struct eeprom_guard *guard, int64_t now_ns)
{
	return now_ns - guard->wanted_ns >= MILLISECONDS(STILL_MS);
}

static void note_wish(struct eeprom_guard *guard, uint32_t setting, int64_t now_ns)
{
	if (is_still(guard, now_ns))
		guard->quick_changes = 0;
	if (setting == guard->wanted)
		return;
	guard->wanted = setting;
	guard->wanted_ns = now_ns;
	if (guard->quick_changes <= QUICK_CHANGES_MAX)
		guard->quick_changes++;
}

static bool may_write(const struct eeprom_guard *guard, int64_t now_ns)
{
	const int64_t owed_ns = guard->repaid_ns - now_ns;

	return guard->granted == SETTING_DARK ||
	       (guard->quick_changes <= QUICK_CHANGES_MAX &&
		owed_ns <= (SAVED_WRITES_MAX - 1) * MILLISECONDS(WRITE_INTERVAL_MS));
}

uint32_t eeprom_guard_ask(struct eeprom_guard *guard, uint32_t setting, int64_t now_ns)
{
	note_wish(guard, setting, now_ns);
	if (setting != guard->granted && may_write(guard, now_ns)) {
		guard->granted = setting;
		guard->repaid_ns =
			timing_later(guard->repaid_ns, now_ns) + MILLISECONDS(WRITE_INTERVAL_MS);
	}
	return guard->granted;
}
