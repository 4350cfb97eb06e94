"""The real daemon on stand-in GPIO lines."""
import errno

from standin import GPIO_20X4, GPIO_40X4, STRAY_INSTRUCTION, STRAY_PULSE, HardwareTest


class Lines(HardwareTest):
    def test_a_4x40_shows_160_characters_and_then_16_glyphs(self):
        module = self.wire(40, 4, "gpio", GPIO_40X4)
        client = self.serve(module)
        self.assert_fills(client, module)
        glyphs = {(n % 8 * 5, n // 4): (n + 1, 21, 10, 31 - n, 21, 10, n, 17) for n in range(16)}
        for (column, row), pixels in glyphs.items():
            name = f"g{column}-{row}"
            client.do(f"defchar -dec {name} {','.join(map(str, pixels))}",
                      f"goto {column + 1} {row + 1}", 'write "{%s}"' % name)
        client.do("sync")
        self.assertEqual({place: module.glyph(*place) for place in glyphs}, glyphs)
        self.assertEqual(module.look().timing_faults, 0)

    def test_it_starts_on_a_module_left_in_mid_byte(self):
        module = self.wire(40, 4, "gpio", GPIO_40X4)
        module.harm(STRAY_INSTRUCTION, 1, 0x28)
        module.harm(STRAY_PULSE, 1, 0)
        self.assert_fills(self.serve(module), module)

    def test_an_8_bit_bus_takes_one_pulse_for_a_byte(self):
        module = self.wire(20, 4, "gpio", dict(GPIO_20X4, d0=1, d1=2, d2=3, d3=4))
        client = self.serve(module)
        self.assert_fills(client, module)
        client.do("goto 1 1", "write a", "sync")
        module.reset_counters()
        client.do("write b", "sync")
        self.assertEqual((module.counters.writes, module.counters.transfers), (1, 2))

    def test_a_slow_module_works_with_its_oscillator_set(self):
        module = self.wire(16, 2, "gpio", GPIO_20X4, oscillator_khz=50)
        self.assert_fills(self.serve(module, display={"oscillator_khz": 50}), module)

    def test_lines_go_by_name_and_a_chip_by_path(self):
        module = self.wire(20, 4, "gpio", GPIO_20X4)
        names = {signal: f"GPIO{line}" for signal, line in GPIO_20X4.items()}
        self.assert_fills(self.serve(module, gpio=dict(names, chip="/dev/gpiochip1")), module)

    def test_an_active_low_backlight_follows_the_command(self):
        module = self.wire(16, 2, "gpio", dict(GPIO_20X4, backlight=12), active_low=["backlight"])
        client = self.serve(module, gpio={"backlight": "12 active-low"})
        client.do("write x", "sync")
        self.assertTrue(module.look().backlight)
        client.do("backlight off", "sync")
        self.assertFalse(module.look().backlight)

    def test_the_5x10_font_shows_all_eleven_rows(self):
        module = self.wire(16, 1, "gpio", GPIO_20X4, layout="linear", cell_height=11)
        client = self.serve(module, display={"font": "5x10"})
        client.do("defchar -dec a 1,2,3,4,5,6,7,8,9,10,11", 'line -right 1 "{a}"', "sync")
        self.assertEqual(module.glyph(15, 0), tuple(range(1, 12)))

    def test_a_segment_table_reorders_the_rows(self):
        module = self.wire(16, 2, "gpio", GPIO_20X4)
        client = self.serve(module, display={"segment": ["1 1 16 1 0x40", "2 1 16 1 0x00"]})
        client.do("line 1 first", "line 2 second", "sync")
        self.assertEqual(module.rows(), ["second", "first"])

    def test_the_test_pattern_names_rows_and_controllers(self):
        module = self.wire(40, 4, "gpio", GPIO_40X4)
        self.serve(module, "--test-pattern").do("sync")
        self.assertEqual([row[:4] for row in module.rows()], ["R1E1", "R2E1", "R3E2", "R4E2"])

    def test_errors_name_the_likely_fix(self):
        module = self.wire(20, 4, "gpio", GPIO_20X4)
        for keys, cause in [
            ({"e": 31}, 'line 31 of /dev/gpiochip1 is held by "w1-gpio"'),
            ({"e": 32}, "/dev/gpiochip1 has no line 32, only 0-31"),
            ({"e": "LCD_E"}, 'no line named "LCD_E"; gpioinfo lists the names'),
            ({"e": "GPIO7"}, "line 7 of /dev/gpiochip1 is given to two signals"),
            ({"chip": "pinctrl-rp1"}, 'no GPIO chip labelled "pinctrl-rp1"; gpiodetect'),
            ({"chip": "/dev/gpiochip4"}, "cannot open /dev/gpiochip4"),
            ({"chip": "/dev/null"}, "/dev/null is not a GPIO chip"),
        ]:
            with self.subTest(cause):
                self.assert_no_start(module, cause, gpio=keys)
        module.settings.open_error = errno.EACCES
        self.assert_no_start(module, "add the user to")
