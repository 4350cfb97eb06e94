"""What lcdmuxd sends to serial modules, and what they then show."""
import random
import termios
import time

from harness import until
from module_models import AdafruitBackpack, Ezio, LcdSerializer, LosPanel, MatrixOrbital
from module_ports import ModuleTest

FAST = 115200


class PictureTest(ModuleTest):
    def test_random_pictures_of_text_and_glyphs(self):
        for module, count in ((MatrixOrbital(20, 4), 25), (MatrixOrbital(40, 4), 10),
                              (AdafruitBackpack(16, 2), 10), (LosPanel(20, 4), 15),
                              (LcdSerializer(40, 2), 10), (Ezio(16, 2), 3)):
            with self.subTest(module.protocol, columns=module.columns):
                self.drive(module, baud=FAST)
                self.assert_follows_random_pictures(random.Random(13), count)
            self.doCleanups()

    def test_a_character_whose_code_is_a_prefix_is_drawn_as_a_glyph(self):
        """In ROM A02, FD is ý and FE is þ."""
        for module, shown in (MatrixOrbital(16, 2), "\xFD*X"), (LosPanel(16, 2), "**X"):
            with self.subTest(module.protocol):
                self.drive(module, {"rom": "a02"})
                self.client.do("line 1 ýþX", r'line 2 "\xFD\xFEX"', "sync")
                self.await_rows(shown, shown)
                self.assertEqual(module.cell(1, 0), self.client.cells()[0][1])
                self.assertEqual((module.faults, module.is_lit), ([], True))
            self.doCleanups()

    def test_the_cursor(self):
        for module in MatrixOrbital(16, 2), AdafruitBackpack(16, 2), LosPanel(16, 2):
            with self.subTest(module.protocol):
                self.drive(module, baud=FAST)
                for style, cursors in (("underline", [("underline", 3, 2)]),
                                       ("block", [("block", 3, 2)]), ("off", [])):
                    self.client.do(f"line 1 {style}", "goto 3 2", f"cursor {style}", "sync")
                    self.await_rows(style)
                    until(lambda: self.look(module.cursors) == cursors, f"the cursor {style}")
            self.doCleanups()


class LineTest(ModuleTest):
    def bytes_for(self, *commands):
        self.port.take_bytes()
        self.client.do("begin", *commands, "commit", "sync")
        return self.port.take_bytes()

    def test_each_protocol_has_its_usual_rate_and_no_flow_control(self):
        for model in MatrixOrbital, AdafruitBackpack, LosPanel, LcdSerializer, Ezio:
            with self.subTest(model.protocol):
                self.start(**self.attach(model(16, 2)).sections())
                iflag, _, cflag, _, _, speed, _ = termios.tcgetattr(self.port.slave)
                self.assertEqual(speed, getattr(termios, f"B{model.baud}"))
                self.assertFalse(iflag & termios.IXON or cflag & (termios.CRTSCTS | termios.HUPCL))
            self.doCleanups()

    def test_only_changes_are_sent(self):
        """A move is four bytes or two, and LCDd makes one for each row."""
        for module, move in (MatrixOrbital(20, 4), 4), (LosPanel(20, 4), 2):
            with self.subTest(module.protocol):
                self.drive(module, baud=FAST)
                redraw = self.bytes_for("goto 1 1", "write " + "x" * 80)
                self.assertIn(len(redraw), range(80, 80 + 4 * move + 1))
                self.assertEqual(len(self.bytes_for("goto 7 3", "write y")), move + 1)
                self.assertEqual(self.bytes_for("goto 8 3", "write z"), b"z")
                self.assertEqual(self.bytes_for("goto 8 3", "write z"), b"")
                self.assertLessEqual(len(self.bytes_for("clear")), 4)
            self.doCleanups()

    def test_a_slow_line_skips_frames(self):
        self.drive(LosPanel(16, 2), {"max_fps": 1000}, baud=2400)
        self.port.take_bytes()
        began = time.monotonic()
        for frame in range(100):
            self.client.do("goto 1 1", "write " + "abcdefg"[frame % 7] * 32)
            time.sleep(0.005)
        self.client.do("clear", "line 1 newest", "sync")
        self.await_rows("newest")
        count = len(self.port.take_bytes())
        self.assertLess(count, 240 * (time.monotonic() - began), "bytes were queued")
        self.assertLess(count, 100 * 32, "every frame was drawn")

    def test_an_ezio_gets_one_slow_address_for_each_row_or_glyph(self):
        self.drive(Ezio(16, 2), keypad="off")
        self.assertEqual(self.bytes_for('line 1 "Hallo    x    y"'), b"\xFE\x81allo    x    y")
        self.bytes_for("defchar g 01 02 03 04 05 06 07 08", 'line 2 "{g}"')
        self.assertEqual(self.bytes_for("defchar g 11 02 03 04 05 06 07 18")[2:],
                         b"\x11\x02\x03\x04\x05\x06\x07\x18")

    def test_an_ezio_hears_function_set_twice_and_is_polled_only_if_it_has_keys(self):
        self.drive(Ezio(16, 2), keypad="off")
        self.assertTrue(self.port.take_bytes().startswith(b"\xFE\x28\xFE\x28"))
        self.assertTrue(until(self.daemon.is_asleep))


class LightTest(ModuleTest):
    def do(self, *commands):
        for command in commands:
            self.client.do(command, "sync")
        self.port.catch_up()

    def test_contrast_is_left_alone_unless_it_is_configured(self):
        for display, level in ({}, 200), ({"contrast": 60}, 153):
            self.drive(AdafruitBackpack(16, 2), display)
            self.assertEqual(self.module.settings["contrast"], level)

    def test_brightness_waits_for_the_light(self):
        self.drive(AdafruitBackpack(16, 2), {"brightness": 40}, protocol="matrix-orbital")
        self.assertEqual(self.module.settings["brightness"], 102)
        self.do("backlight off", "brightness 80")
        self.assertFalse(self.module.is_lit)
        self.do("backlight on")
        self.assertEqual((self.module.is_lit, self.module.settings["brightness"]), (True, 204))
        self.do("brightness 0")
        self.assertFalse(self.module.is_lit)

    def test_a_module_that_cannot_dim_says_so(self):
        self.drive(LosPanel(16, 2))
        self.assertTrue(self.client.ask("brightness 50").startswith("huh?"))

    def test_adafruit_has_colour_and_is_told_its_size(self):
        self.drive(AdafruitBackpack(20, 4))
        self.do("backlight magenta")
        self.assertEqual(self.module.settings["colour"], (255, 0, 255))
        self.assertEqual(self.module.settings["size"], (20, 4))

    def test_blinking_writes_no_eeprom_and_a_fade_writes_little(self):
        self.drive(AdafruitBackpack(16, 2), {"max_fps": 1000}, protocol="matrix-orbital")
        before = self.module.eeprom_writes
        self.do(*["backlight off", "backlight on"] * 10)
        self.assertEqual(self.module.eeprom_writes, before)
        self.do(*(f"brightness {percent}" for percent in range(99, 59, -1)))
        until(lambda: self.module.settings["brightness"] == 153, "the end of the fade")
        self.assertLess(self.module.eeprom_writes - before, 20)
        self.assertTrue(until(self.daemon.is_asleep))
