"""Debian's LCDd vouches for each model of a serial module, and lcdmuxd must draw the same on it."""
from harness import until
from module_models import AdafruitBackpack, Ezio, LcdSerializer, LosPanel, MatrixOrbital
from module_ports import ModuleTest
from peers import LCDd


class BothDriversTest(ModuleTest):
    def assert_draws_screen(self, address):
        """Text in the first and the last cell, and a bar of four pixels, which needs a glyph."""
        columns, rows = self.module.columns, self.module.row_count
        self.client = self.connect(address)
        self.client.ask("hello")
        self.client.do("screen_add s", "screen_set s -heartbeat off", "widget_add s bar hbar",
                       "widget_set s bar 1 2 4", "widget_add s top string",
                       "widget_set s top 1 1 First", "widget_add s end string",
                       f"widget_set s end {columns - 3} {rows} last")
        expected = ["First", "*", "", ""][:rows]
        expected[-1] = expected[-1].ljust(columns - 4) + "last"
        self.await_rows(*expected)
        until(lambda: set(self.look(lambda: self.module.cell(0, 1))) - {0} == {0b11110}, "the bar")
        self.assertEqual(self.module.faults, [])

    def assert_switches_light(self, is_lit):
        for word, expected in ("off", False), ("on", True):
            self.client.do(f"screen_set s -backlight {word}")
            until(lambda: is_lit(self.module) == expected, f"the light to be {word}")

    def assert_hears_key(self, press):
        self.client.do("client_add_key Up")
        press()
        until(lambda: self.client.ask("noop") and "key Up" in self.client.events, "the key")

    def run_both(self, model, size, lcdd_settings="", is_lit=None, press=None, **serial):
        for driver in "LCDd", "lcdmuxd":
            with self.subTest(driver):
                port = self.attach(model(*size))
                if driver == "LCDd":
                    server = LCDd(*port.lcdd_arguments(lcdd_settings))
                    self.addCleanup(server.stop)
                else:
                    server = self.start(**port.sections(**serial))
                self.assert_draws_screen(server.address)
                if is_lit:
                    self.assert_switches_light(is_lit)
                if press:
                    self.assert_hears_key(press)
            self.doCleanups()

    def test_matrix_orbital(self):
        self.run_both(MatrixOrbital, (20, 4), "KeyMap_B=Up", press=lambda: self.port.send(b"B"),
                      is_lit=lambda module: module.is_lit and module.settings["brightness"] > 0)

    def test_adafruit_backpack(self):
        self.run_both(AdafruitBackpack, (16, 2), "hasAdjustableBacklight=no",
                      is_lit=lambda module: module.is_lit)

    def test_los_panel(self):
        self.run_both(LosPanel, (20, 4), "Backlight=yes\nKeypad=yes\nKeyMatrix_4_2=Up",
                      is_lit=lambda module: module.is_lit,
                      press=lambda: self.port.send(b"\xFE\x32"))

    def test_lcdserializer(self):
        self.run_both(LcdSerializer, (16, 2))

    def test_ezio(self):
        self.run_both(Ezio, (16, 2), "Keypad=yes\nKeyMatrix_4_2=Up",
                      press=lambda: setattr(self.module, "key", 0xBE))
