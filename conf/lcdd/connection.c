/* The table of the connections that LCDd's hd44780 driver has and that lcdmux has too. */
#include "conf/lcdd/steps.h"

void translate_connection(struct translation *translation)
{
	static const struct {
		const char *name;
		void (*translate)(struct translation *translation, struct setting *type);
	} types[] = {
		{ "i2c", translate_i2c },
		{ "piplate", translate_piplate },
		{ "raspberrypi", translate_raspberrypi },
		{ "gpio", translate_gpio },
		{ "gpiod", translate_gpio },
		{ "ugpio", translate_gpio },
		{ "lcd2usb", translate_lcd2usb },
		{ "los-panel", translate_los_panel },
		{ "lcdserializer", translate_lcdserializer },
		{ "ezio", translate_ezio },
	};
	struct setting *type = driver_find(translation, "ConnectionType");

	for (size_t i = 0; type && i < COUNT_OF(types); i++) {
		if (span_equals_ignoring_case(type->value, types[i].name)) {
			types[i].translate(translation, type);
			return;
		}
	}
	translation_fail(translation, type ? type : translation->driver,
			 "ConnectionType must be i2c, piplate, raspberrypi, gpio, gpiod, ugpio, "
			 "lcd2usb, los-panel, lcdserializer or ezio");
}
