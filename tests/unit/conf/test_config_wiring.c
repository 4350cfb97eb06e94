/* Pins, presets and what they imply. */
#include "tests/unit/conf/fixture.h"

static void a_preset_implies_its_expander_and_address(void **state)
{
	(void)state;
	assert_prints(I2C, "address = 0x27\nexpander = pcf8574\nlight = none\nbus_khz = 0\nwiring "
			   "= ywrobot\nrs = 0\n");
	assert_prints(I2C "wiring = mjkdz\n", "backlight = 7 active-low\n");
	assert_prints(I2C "wiring = Adafruit\n", "address = 0x20\nexpander = mcp23008\n");
	assert_refused(I2C "expander = pcf8574\nwiring = adafruit\n", 6, "for another expander");
}

static void an_expander_implies_its_usual_preset(void **state)
{
	(void)state;
	assert_same(I2C "expander = mcp23008\n", I2C "wiring = adafruit\n");
	assert_prints(I2C "expander = mcp23017\n", "blue = 8 active-low\nbutton = Enter 0\n");
}

static void a_native_controller_implies_address_and_layout(void **state)
{
	(void)state;
	struct config *config =
		load("[display]\nbackend = i2c\nsize = 20x4\n[i2c]\nexpander = us2066\n");

	assert_int_equal(config->module.controller, CONTROLLER_US2066);
	assert_int_equal(config->module.i2c.expander, EXPANDER_NONE);
	assert_int_equal(config->module.i2c.address, 0x3C);
	assert_int_equal(config->module.geometry.segments[1].address, 0x20);
	config_free(config);
	assert_prints(I2C "expander = us2066\n", "layout = standard\n");
	assert_prints(I2C "[display]\ncontroller = st7032\n",
		      "address = 0x3E\nexpander = st7032\n");
}

static void a_native_controller_refuses_what_it_cannot_use(void **state)
{
	(void)state;
	assert_refused(I2C "expander = st7032\nrs = 1\n", 6, "rs has no use");
	assert_refused(I2C "expander = pcf8574\n[display]\ncontroller = st7032\n", 5,
		       "does not go with");
	assert_refused(GPIO "[display]\ncontroller = st7032\n", 6,
		       "controller needs backend = i2c");
	assert_refused("[display]\nbackend = i2c\n[i2c]\nexpander = st7032\n", 4,
		       "size is not set");
}

static void naming_a_signal_replaces_the_preset(void **state)
{
	(void)state;
	assert_prints(I2C SIX_PINS, "wiring = custom\nrs = 0\nrw = none\n");
	assert_prints(I2C SIX_PINS, "backlight = none\n");
	assert_refused(I2C "backlight = 3 low\n", 5, "rs is missing from [i2c]; naming any signal");
}

static void naming_a_button_replaces_only_the_buttons(void **state)
{
	(void)state;
	assert_prints(I2C "wiring = adafruit-plate\nbutton = escape A0\n",
		      "blue = 8 active-low\nbutton = Escape 0\n\n");
	assert_refused(I2C "button = Up 3\n", 5, "button Up and backlight are both on pin 3");
}

static void bits_have_their_datasheet_names(void **state)
{
	(void)state;
	assert_prints(
		I2C "expander = mcp23017\nred = B7 Active Low\ngreen = GPB0\nblue = a1\n" SIX_PINS,
		"red = 15 active-low\ngreen = 8\nblue = 1\n");
	assert_prints(I2C "rw = P1\n" SIX_PINS, "rw = 1\n");
	assert_refused(I2C "rw = B1\n" SIX_PINS, 5,
		       "rw is on bit 9, but this expander has bits 0-7");
	assert_refused(I2C "rw = A8\n", 5, "rw: port A's bit 8 is outside 0-7");
}

static void addresses_are_hex_or_clearly_decimal(void **state)
{
	(void)state;
	assert_prints(I2C "address = 3f\n", "address = 0x3F\n");
	assert_prints(I2C "address = 63\naddress = 0X3F\n", "address = 0x3F\n");
	assert_refused(I2C "address = 27\n", 5, "for hex, write 0x27");
	assert_refused(I2C "address = 0x7C\n", 5, "halve an 8-bit address");
}

static void a_40x4_needs_a_second_enable(void **state)
{
	(void)state;
	assert_refused("[display]\nbackend = i2c\n", 2, "needs e2. On a backpack, people ground");
	assert_refused("[display]\nbackend = i2c\n", 2, "d7 = 7");
	assert_refused("[display]\nbackend = gpio\nsize = 80x4\n[gpio]\ne2 = 1\n" SIX_PINS, 3,
		       "has 4 controllers, so [gpio] needs e3");
	assert_prints("[display]\nbackend = i2c\n[i2c]\ne2 = 1\n" SIX_PINS, "e = 2\ne2 = 1\n");
}

static void missing_signals_are_named(void **state)
{
	(void)state;
	assert_refused(GPIO, 2, "rs is missing from [gpio]");
	assert_refused(GPIO "d0 = 10\n" SIX_PINS, 6, "d1 is missing from [gpio]; an 8-bit bus");
}

static void lines_are_offsets_or_names(void **state)
{
	(void)state;
	assert_prints(GPIO "rw = 3V3_EN\nbacklight = PIN 12 low\n" SIX_PINS,
		      "backlight = PIN 12 active-low\n");
	assert_refused(GPIO "rw = -1\n", 5, "rw: line -1 is outside");
	assert_refused(GPIO "rw = 1 low\n" SIX_PINS, 5, "rw cannot be active-low");
}

static void two_signals_cannot_share_a_pin(void **state)
{
	(void)state;
	assert_refused(GPIO SIX_PINS "rw = 7\n", 11, "rw and d7 are both on pin 7");
	assert_refused(GPIO "rw = A\nred = A\n" SIX_PINS, 6, "red and rw are both on pin A");
	assert_refused(I2C "e2 = 2\n" SIX_PINS, 7, "e and e2 are both on pin 2");
}

static void buttons_share_the_chip_of_the_display(void **state)
{
	(void)state;
	assert_prints(GPIO "chip = label\n" SIX_PINS "[keys]\nbutton = UP 9\nbutton = F1 10 high\n",
		      "chip = label\nbutton = Up 9\nbutton = F1 10 active-high\n");
	assert_refused(GPIO SIX_PINS "[keys]\nbutton = Up 4\n", 12, "button Up and d4 are both on");
	assert_prints(GPIO SIX_PINS "[keys]\nchip = other\nbutton = Up 4\n", "button = Up 4\n");
	assert_refused("[keys]\nbutton = Up 4\nbutton = Down 4\n", 3, "button Down and button Up");
	assert_refused("[keys]\nbutton = 4\n", 2, "a button is KEY PIN");
}

static void the_section_of_another_backend_is_checked_and_ignored(void **state)
{
	(void)state;
	assert_same(GPIO SIX_PINS "[i2c]\nrs = 3\nbutton = Up 4\n", GPIO SIX_PINS);
	assert_refused("[i2c]\nrs = 16\n", 2, "rs: bit 16 is outside");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_preset_implies_its_expander_and_address),
		cmocka_unit_test(an_expander_implies_its_usual_preset),
		cmocka_unit_test(a_native_controller_implies_address_and_layout),
		cmocka_unit_test(a_native_controller_refuses_what_it_cannot_use),
		cmocka_unit_test(naming_a_signal_replaces_the_preset),
		cmocka_unit_test(naming_a_button_replaces_only_the_buttons),
		cmocka_unit_test(bits_have_their_datasheet_names),
		cmocka_unit_test(addresses_are_hex_or_clearly_decimal),
		cmocka_unit_test(a_40x4_needs_a_second_enable),
		cmocka_unit_test(missing_signals_are_named),
		cmocka_unit_test(lines_are_offsets_or_names),
		cmocka_unit_test(two_signals_cannot_share_a_pin),
		cmocka_unit_test(buttons_share_the_chip_of_the_display),
		cmocka_unit_test(the_section_of_another_backend_is_checked_and_ignored),
	};

	return cmocka_run_group_tests(tests, fixture_enter, fixture_leave);
}
