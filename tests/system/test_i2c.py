"""The real daemon on a stand-in I2C adapter. The boards' pins are written out here afresh."""
import errno

from harness import BELL, BELL_ROWS
from standin import BACKPACK, BACKPACK_40X4, PLATE, HardwareTest, full_screen, lines

LOW_DATA = dict(d4=0, d5=1, d6=2, d7=3, backlight=7)
BOARDS = {
    "ywrobot": ("pcf8574", BACKPACK, []),
    "lcm1602": ("pcf8574", BACKPACK, ["backlight"]),
    "mjkdz": ("pcf8574", dict(LOW_DATA, rs=6, rw=5, e=4), ["backlight"]),
    "lcdproc": ("pcf8574", dict(LOW_DATA, rs=4, rw=5, e=6), ["backlight"]),
    "adafruit": ("mcp23008", dict(rs=1, e=2, d4=3, d5=4, d6=5, d7=6, backlight=7), []),
    "adafruit-plate": ("mcp23017", PLATE, ["red", "green", "blue"]),
}
SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_I2C_BLOCK = 0x60000, 0x180000, 0xC000000


class Expanders(HardwareTest):
    def test_every_preset_drives_its_board_and_its_light(self):
        for name, (expander, pins, active_low) in BOARDS.items():
            with self.subTest(name):
                module = self.wire(16, 2, expander, pins, active_low=active_low)
                client = self.serve_preset(module, name)
                self.assert_fills(client, module)
                self.assertEqual(module.look().backlight, 7)
                client.do("backlight off", "sync")
                self.assertEqual(module.look().backlight, 0)

    def test_the_plate_shows_each_colour(self):
        module = self.wire(16, 2, "mcp23017", PLATE, active_low=["red", "green", "blue"])
        client = self.serve_preset(module, "adafruit-plate")
        client.do("write x")
        for bits, colour in enumerate("off red green yellow blue magenta cyan on".split()):
            client.do(f"backlight {colour}", "sync")
            self.assertEqual(module.look().backlight, bits, colour)

    def test_a_4x40_has_its_cursor_on_one_controller(self):
        module = self.wire(40, 4, "pcf8574", BACKPACK_40X4, bus_khz=400)
        client = self.serve(module)
        self.assert_fills(client, module)
        for column, row in (7, 4), (40, 1):
            client.do("cursor underline", f"goto {column} {row}", "sync")
            view = module.look()
            self.assertEqual((view.cursor_column + 1, view.cursor_row + 1), (column, row))

    def test_an_adapter_may_speak_only_smbus(self):
        for functions in SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_BYTE_DATA | SMBUS_I2C_BLOCK:
            with self.subTest(hex(functions)):
                module = self.wire(20, 4, "pcf8574", functions=functions)
                self.assert_fills(self.serve(module), module)

    def test_a_usb_adapter_that_refuses_long_writes_needs_no_setting(self):
        for most, refusal in (61, errno.EINVAL), (26, errno.EIO):
            with self.subTest(most):
                module = self.wire(20, 4, "pcf8574", transfer_max=most, refusal=refusal)
                client = self.serve(module)
                self.assert_fills(client, module)
                self.assertEqual(client.stats()["bus_errors"], 0)

    def test_a_second_daemon_on_one_address_is_refused_before_it_writes(self):
        module = self.wire(20, 4, "pcf8574")
        self.assert_fills(self.serve(module), module)
        module.reset_counters()
        self.assert_no_start(module, "another lcdmuxd drives it")
        self.assertEqual(module.counters.transfers, 0)

    def test_a_bus_of_unknown_speed_is_safe_at_400_khz(self):
        module = self.wire(20, 4, "pcf8574", bus_khz=400)
        self.assert_fills(self.serve(module, i2c={"bus_khz": None}), module)

    def test_frames_cost_no_more_clocks_than_stated(self):
        module = self.wire(20, 4, "pcf8574")
        client = self.serve(module)
        self.assert_fills(client, module)
        redrawn = full_screen(20, 4, seed=1)
        for rows, most in (redrawn, 3054), ([f"a{row[1:-1]}z" for row in redrawn], 672):
            module.reset_counters()
            client.do("begin", *lines(rows), "commit", "sync")
            self.assertEqual(module.rows(), rows)
            self.assertLessEqual(module.counters.clocks, most)

    def test_redefining_a_glyph_changes_twenty_cells_in_ten_writes(self):
        module = self.wire(20, 4, "pcf8574")
        client = self.serve(module)
        client.do("defchar a 11 11 11 11 11 11 11 11", 'line 2 "%s"' % ("{a}" * 20), "sync")
        module.reset_counters()
        client.do(f"defchar a {BELL}", "sync")
        self.assertEqual({module.glyph(column, 1) for column in range(20)}, {BELL_ROWS})
        self.assertLessEqual(module.counters.writes, 10)

    def test_an_adapter_that_cannot_be_opened_ends_the_start(self):
        module = self.wire(20, 4, "pcf8574", is_node_gone=True)
        self.assert_no_start(module, "cannot open /dev/i2c-1: No such file or directory; enable")
        self.assert_no_start(module, "/dev/null is not an I2C adapter", i2c={"device": "/dev/null"})


class NativeControllers(HardwareTest):
    def test_each_shows_text_and_glyphs_at_its_usual_address(self):
        for controller, size, address, layout in [("aip31068", (16, 2), 0x3E, "standard"),
                                                  ("st7032", (16, 2), 0x3E, "standard"),
                                                  ("us2066", (20, 4), 0x3C, "ks0073")]:
            with self.subTest(controller):
                module = self.wire(*size, controller, address=address, layout=layout)
                client = self.serve(module, i2c={"address": None})
                self.assert_fills(client, module)
                client.do(f"defchar a {BELL}", 'write "{a}"', "sync")
                self.assertEqual(module.glyph(0, 0), BELL_ROWS)
                self.assertEqual(module.counters.reads, 0)

    def test_a_grove_module_is_lit_in_colour_at_the_configured_brightness(self):
        module = self.wire(16, 2, "aip31068", address=0x3E, light_address=0x62)
        client = self.serve(module, display={"brightness": 40}, i2c={"light": "grove"})
        client.do("write x", "backlight yellow", "sync")
        self.assertEqual(module.look().light_registers[2:5], [0, 102, 102])
