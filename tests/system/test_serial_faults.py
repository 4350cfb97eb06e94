"""Serial modules that vanish or stall, and ports that cannot be used."""
import termios
import time

from harness import LCDMUXD, free_port, ini, run, until
from module_models import AdafruitBackpack, LosPanel, MatrixOrbital
from module_ports import ModuleTest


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

    def test_nothing_is_sent_while_a_module_that_was_just_plugged_in_shows_its_splash(self):
        self.start(**self.attach(AdafruitBackpack(16, 2), is_plugged=False).sections())
        self.connect().do("line 1 Waiting")
        self.await_log("plug the module in")
        plugged_at = time.monotonic()
        self.port.plug()
        self.await_rows("Waiting")
        self.assertGreater(self.port.arrivals[0][0] - plugged_at, 1.25)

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
