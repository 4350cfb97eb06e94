#include "backends/i2c/led_driver.h"

#include "backends/timing.h"

enum { CHANNELS = 3 }; /* Red, green and blue, in the order of enum backlight's bits. */

/* On Grove modules up to v4.0, and DFRobot's V1.0. */
enum {
	PCA9633_MODE1 = 0x00,
	PCA9633_MODE2 = 0x01,
	PCA9633_PWM_RED = 0x04, /* Green and blue are the two before it. */
	PCA9633_LEDOUT = 0x08,
	PCA9633_AWAKE = 0x00,
	PCA9633_OPEN_DRAIN = 0x20, /* With the group set to blink, which by default is always on. */
	PCA9633_ALL_BY_PWM = 0xFF,
};

/* On Grove's v5.0. The names are those of the KTD2026, which has the same registers. */
enum {
	KTD2026_CONTROL = 0x00,
	KTD2026_CHANNELS = 0x04,    /* Two bits for each channel, in which 1 is always on. */
	KTD2026_CURRENT_RED = 0x06, /* Green and blue follow. */
	KTD2026_RESET = 0x07,
	KTD2026_RESET_US = 200,
	KTD2026_CURRENT_STEPS = 192,
};

/* DFRobot's V2.0 needs no setting up. */
enum { DFROBOT_V2_PWM_RED = 0x01 }; /* Green and blue follow. */

enum { PWM_STEPS = 255 };

static bool configure_pca9633(struct adapter *adapter, struct reason *why)
{
	return message_to_light(adapter, PCA9633_MODE1, PCA9633_AWAKE, why) &&
	       message_to_light(adapter, PCA9633_LEDOUT, PCA9633_ALL_BY_PWM, why) &&
	       message_to_light(adapter, PCA9633_MODE2, PCA9633_OPEN_DRAIN, why);
}

/*
 * The reset undoes what other programs left, and darkens the light, so it is sent only once. The
 * chip may not acknowledge it. If the chip is absent, the writes that follow say so.
 */
static bool configure_ktd2026(struct led_driver *driver, struct reason *why)
{
	if (driver->has_been_reset)
		return true;
	driver->has_been_reset = true;
	message_to_light(driver->adapter, KTD2026_CONTROL, KTD2026_RESET, why);
	timing_wait_until(timing_now_ns() + MICROSECONDS(KTD2026_RESET_US));
	return adapter_reopen(driver->adapter, why);
}

bool led_driver_configure(struct led_driver *driver, struct reason *why)
{
	const enum light_kind kind = driver->adapter->options->i2c.light;

	if (kind == LIGHT_GROVE || kind == LIGHT_DFROBOT)
		return configure_pca9633(driver->adapter, why);
	return kind != LIGHT_GROVE_V5 || configure_ktd2026(driver, why);
}

/* From 0 to `steps`. It rounds up, so that only 0% is dark. */
static int level_of(struct light_level light, int channel, int steps)
{
	return light.colour >> channel & 1 ? (light.percent * steps + 99) / 100 : 0;
}

static bool set_pwm(struct adapter *adapter, int red_register, int direction,
		    struct light_level light, struct reason *why)
{
	for (int channel = 0; channel < CHANNELS; channel++)
		if (!message_to_light(adapter, (uint8_t)(red_register + direction * channel),
				      (uint8_t)level_of(light, channel, PWM_STEPS), why))
			return false;
	return true;
}

/* A current of 0 is the lowest step, which still glows, so a dark channel is switched off. */
static bool set_currents(struct adapter *adapter, struct light_level light, struct reason *why)
{
	unsigned lit = 0;

	for (int channel = 0; channel < CHANNELS; channel++) {
		const int level = level_of(light, channel, KTD2026_CURRENT_STEPS);

		lit |= (level ? 1U : 0U) << 2 * channel;
		if (!message_to_light(adapter, (uint8_t)(KTD2026_CURRENT_RED + channel),
				      (uint8_t)(level ? level - 1 : 0), why))
			return false;
	}
	return message_to_light(adapter, KTD2026_CHANNELS, (uint8_t)lit, why);
}

bool led_driver_set(struct led_driver *driver, struct light_level light, struct reason *why)
{
	switch (driver->adapter->options->i2c.light) {
	case LIGHT_GROVE:
	case LIGHT_DFROBOT:
		return set_pwm(driver->adapter, PCA9633_PWM_RED, -1, light, why);
	case LIGHT_GROVE_V5:
		return set_currents(driver->adapter, light, why);
	case LIGHT_DFROBOT_V2:
		return set_pwm(driver->adapter, DFROBOT_V2_PWM_RED, 1, light, why);
	case LIGHT_NONE:
		break;
	}
	return true;
}
