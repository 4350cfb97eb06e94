#include "backends/i2c/presets.h"

/* clang-format off */
#define HIGH(bit) { .wired = true, .number = (bit) }
#define LOW(bit) { .wired = true, .active_low = true, .number = (bit) }
#define CONTROL(rs, e) [SIGNAL_RS] = HIGH(rs), [SIGNAL_E] = HIGH(e)
#define DATA(d4, d5, d6, d7) [SIGNAL_D4] = HIGH(d4), HIGH(d5), HIGH(d6), HIGH(d7)
#define PORT_B(bit) (8 + (bit))

static const struct preset presets[] = {
	{ "ywrobot", EXPANDER_PCF8574, { .pins = {
		CONTROL(0, 2), [SIGNAL_RW] = HIGH(1), DATA(4, 5, 6, 7), [SIGNAL_BACKLIGHT] = HIGH(3),
	} } },
	{ "lcm1602", EXPANDER_PCF8574, { .pins = {
		CONTROL(0, 2), [SIGNAL_RW] = HIGH(1), DATA(4, 5, 6, 7), [SIGNAL_BACKLIGHT] = LOW(3),
	} } },
	{ "mjkdz", EXPANDER_PCF8574, { .pins = {
		CONTROL(6, 4), [SIGNAL_RW] = HIGH(5), DATA(0, 1, 2, 3), [SIGNAL_BACKLIGHT] = LOW(7),
	} } },
	{ "lcdproc", EXPANDER_PCF8574, { .pins = {
		CONTROL(4, 6), [SIGNAL_RW] = HIGH(5), DATA(0, 1, 2, 3), [SIGNAL_BACKLIGHT] = LOW(7),
	} } },
	{ "adafruit", EXPANDER_MCP23008, { .pins = {
		CONTROL(1, 2), DATA(3, 4, 5, 6), [SIGNAL_BACKLIGHT] = HIGH(7),
	} } },
	{ "adafruit-plate", EXPANDER_MCP23017, {
		.pins = {
			CONTROL(PORT_B(7), PORT_B(5)), [SIGNAL_RW] = HIGH(PORT_B(6)),
			DATA(PORT_B(4), PORT_B(3), PORT_B(2), PORT_B(1)),
			[SIGNAL_RED] = LOW(6), [SIGNAL_GREEN] = LOW(7), [SIGNAL_BLUE] = LOW(PORT_B(0)),
		},
		.button_count = 5,
		.buttons = {
			{ "Enter", LOW(0) }, { "Right", LOW(1) }, { "Down", LOW(2) },
			{ "Up", LOW(3) }, { "Left", LOW(4) },
		},
	} },
};
/* clang-format on */

const struct preset *preset_at(size_t index)
{
	return index < sizeof presets / sizeof *presets ? &presets[index] : NULL;
}
