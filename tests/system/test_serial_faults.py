"""Serial modules that lose power, vanish or stall, and ports that cannot be used."""
import random
import termios
import time

from harness import LCDMUXD, free_port, ini, run, until
from module_models import AdafruitBackpack, Ezio, LosPanel, MatrixOrbital
from module_ports import ModuleTest, random_picture


class RepairTest(ModuleTest):
    def draw_full_picture(self):
        self.define_glyphs()
        commands, picture = random_picture(random.Random(5), self.module, self.GLYPHS)
        self.client.do(*commands, f"goto {self.module.columns} {self.module.row_count}", "write Z")
        picture[-1][-1] = "Z"
        self.assertTrue(any(isinstance(cell, tuple) for cell in picture[0]))
        self.await_picture(picture)
        return picture

    def await_picture(self, picture):
        until(lambda: self.look(self.module.picture) == picture, "the picture")

    def test_a_power_cut_and_noise_on_the_line_are_repaired(self):
        for module in MatrixOrbital(20, 4), AdafruitBackpack(16, 2), LosPanel(20, 4):
            with self.subTest(module.protocol):
                self.drive(module, {"refresh": 0.1}, baud=115200)
                picture = self.draw_full_picture()
                self.client.do("backlight off" if module.protocol != "los-panel" else "sync")
                for harm in module.power_up, lambda: module.take(b"\xFE\x18junk\xFE\x4E\x01"):
                    self.look(harm)
                    self.await_repairs(3)
                    self.await_picture(picture)
                    self.assertEqual(module.is_lit, module.protocol == "los-panel")
            self.doCleanups()

    def test_an_ezio_is_repaired(self):
        self.drive(Ezio(16, 2), {"refresh": 0.1})
        self.look(self.module.power_up)
        self.await_rows("Hello")

    def test_a_power_cut_does_not_leave_autoscroll_on_or_the_light_bright(self):
        self.drive(MatrixOrbital(16, 2), {"refresh": 0.1, "brightness": 20, "contrast": 80},
                   baud=115200)
        self.look(self.module.power_up)
        self.await_repairs(2)
        self.assertEqual(self.module.settings,
                         {"autoscroll": False, "brightness": 51, "contrast": 204})

    def test_repair_writes_no_eeprom(self):
        for protocol in "matrix-orbital", "adafruit":
            with self.subTest(protocol):
                self.drive(AdafruitBackpack(16, 2), {"refresh": 0.1, "contrast": 70},
                           protocol=protocol, baud=115200)
                before = self.module.eeprom_writes
                self.await_repairs(3)
                self.assertEqual(self.module.eeprom_writes, before)
            self.doCleanups()

    def test_repair_takes_at_most_a_tenth_of_the_line(self):
        """A busy machine only lengthens the time, and so lowers the share."""
        for module in MatrixOrbital(16, 2), LosPanel(16, 2):
            with self.subTest(module.protocol):
                self.drive(module, {"refresh": 0.01})
                began = time.monotonic()
                self.port.take_bytes()
                self.await_repairs(3)
                count, one_slice = len(self.port.take_bytes()), 26
                self.assertGreater(count, 2 * 32)
                self.assertLess(count - one_slice, (time.monotonic() - began) * module.baud / 100)
            self.doCleanups()


class PortTest(ModuleTest):
    def await_log(self, text):
        until(lambda: text in self.daemon.log(), f"the log to say {text}")

    def test_a_module_may_come_late_go_and_return(self):
        self.start(**self.attach(MatrixOrbital(16, 2), is_plugged=False).sections())
        self.client = self.connect()
        self.client.do("line 1 Waiting")
        self.await_log("plug the module in")
        self.assertTrue(until(self.daemon.is_asleep))
        for _ in range(2):
            self.port.plug()
            self.await_rows("Waiting")
            errors = self.client.stats()["bus_errors"]
            self.port.unplug()
            until(lambda: self.client.stats()["bus_errors"] > errors, "the loss to be noticed")
            self.assertTrue(self.client.ask("sync").startswith("huh?"))

    def test_a_stalled_module_is_reported_and_recovers(self):
        self.drive(LosPanel(16, 2))
        termios.tcflow(self.port.slave, termios.TCOOFF)
        self.client.do("line 1 Stalled")
        self.assert_refused(self.client, "sync", "takes no more bytes")
        self.client.do("line 1 Newest")
        termios.tcflow(self.port.slave, termios.TCOON)
        self.await_rows("Newest")

    def test_the_daemon_stops_while_its_module_is_stalled(self):
        self.drive(MatrixOrbital(16, 2))
        termios.tcflow(self.port.slave, termios.TCOOFF)
        self.client.do("line 1 Stalled")
        self.daemon.stop()
        self.assertEqual(self.daemon.process.returncode, 0)

    def test_a_command_that_an_earlier_program_cut_short(self):
        for module, start in (MatrixOrbital(16, 2), b"\xFE\x4E"), (LosPanel(16, 2), b"\xFE"):
            with self.subTest(module.protocol):
                self.attach(module)
                module.take(start)
                self.start(**self.port.sections())
                self.greet()
                self.client.do("goto 16 2", "write Z")
                self.await_rows("Hello", " " * 15 + "Z")
            self.doCleanups()

    def test_nothing_is_sent_during_the_start_delay(self):
        self.attach(LosPanel(16, 2))
        began = time.monotonic()
        self.start(**self.port.sections(start_delay=0.5))
        self.greet()
        self.assertGreater(self.port.arrivals[0][0] - began, 0.5)

    def refusal(self, sections, *flags):
        config = self.scratch() / "lcdmux.conf"
        config.write_text(ini({"server": {"listen": f"127.0.0.1:{free_port()}"}, **sections}))
        result = run(LCDMUXD, "--config", config, *flags)
        self.assertNotEqual(result.returncode, 0)
        return result.stderr

    def test_a_second_daemon_is_refused_before_it_touches_the_port(self):
        self.drive(MatrixOrbital(16, 2))
        self.port.take_bytes()
        self.assertIn("is in use by another lcdmuxd", self.refusal(self.port.sections(baud=1200)))
        self.assertEqual(self.port.take_bytes(), b"")
        self.assertEqual(termios.tcgetattr(self.port.slave)[5], termios.B19200)

    def test_settings_that_cannot_work_are_refused(self):
        port = self.attach(LosPanel(16, 2))
        self.assertIn("is not a serial port", self.refusal(port.sections(device="/dev/null")))
        for cause, sections in {
                "baud 9601 is none of": port.sections(baud=9601),
                "size 40x4 is more than the 80 characters": port.sections({"size": "40x4"}),
                "wider than the 20 columns": port.sections({"size": "40x2"}, protocol="adafruit"),
                "has no keys": port.sections(protocol="lcdserializer", key="Up 1"),
                "sends before every key": port.sections(key="Up 0xFE"),
                "Down has the same code as key Up": port.sections(key=["Up 0x31", "Down 49"]),
        }.items():
            self.assertIn(cause, self.refusal(sections, "--check"))
