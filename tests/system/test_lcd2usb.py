"""An LCD2USB on a stand-in for the kernel's USB. Debian's lcd4linux vouches for its model."""
import errno
import random

from harness import BELL_ROWS, LCDMUXD, free_port, ini, run, until
from module_models import Lcd2usb
from module_ports import ModuleTest, UsbBus
from peers import Lcd4linux

LCD4LINUX_CONFIGURATION = """
Display usb {
    Driver 'LCD2USB'
    Size '40x4'
    Contrast 153
    Brightness 102
    Icons 1
}
Widget First {
    class 'Text'
    expression 'First'
    width 5
}
Widget Last {
    class 'Text'
    expression 'last'
    width 4
}
Widget Bell {
    class 'Icon'
    Bitmap {
%s
    }
}
Layout corners {
    Row1 {
        Col1 'First'
        Col7 'Bell'
    }
    Row4 {
        Col1 'Bell'
        Col37 'Last'
    }
}
Display 'usb'
Layout 'corners'
""" % "\n".join(f"Row{number} '{row:05b}'".replace("0", ".").replace("1", "*")
                .replace("Row*", "Row1") for number, row in enumerate(BELL_ROWS, 1))


class UsbTest(ModuleTest):
    def setUp(self):
        self.port = UsbBus()
        self.addCleanup(self.port.close)

    def plug(self, columns=16, rows=2, port="1-1"):
        self.module = Lcd2usb(columns, rows)
        self.port.plug(self.module, port)
        return self.module

    def sections(self, display=None, **lcd2usb):
        return {"display": {"backend": "lcd2usb", "size": "16x2", "refresh": 0, **(display or {})},
                "lcd2usb": lcd2usb}

    def launch(self, display=None, **lcd2usb):
        self.start(popen={"env": self.port.environment()}, **self.sections(display, **lcd2usb))
        self.client = self.connect()

    def drive(self, display=None, **lcd2usb):
        self.launch({"size": f"{self.module.columns}x{self.module.row_count}", **(display or {})},
                    **lcd2usb)
        self.greet()

    def run_daemon(self, sections, *flags):
        config = self.scratch() / "lcdmux.conf"
        config.write_text(ini({"server": {"listen": f"127.0.0.1:{free_port()}"}, **sections}))
        return run(LCDMUXD, "--config", config, *flags, env=self.port.environment())


class BothDriversTest(UsbTest):
    def assert_shows_corners(self):
        self.await_rows("First *", "", "", "*" + " " * 35 + "last")
        until(lambda: self.module.cell(6, 0) == self.module.cell(0, 3) == BELL_ROWS, "the bells")
        self.assertEqual(self.module.settings, {"contrast": 153, "brightness": 102})
        self.assertEqual(self.module.faults, [])

    def test_lcd4linux(self):
        self.plug(40, 4)
        self.addCleanup(Lcd4linux(LCD4LINUX_CONFIGURATION, self.port.environment()).stop)
        self.assert_shows_corners()

    def test_lcdmuxd(self):
        self.plug(40, 4)
        self.drive({"contrast": 60, "brightness": 40})
        self.client.do("defchar b " + " ".join(map(hex, BELL_ROWS)), 'line 1 "First {b}"',
                       'line 4 "{b}' + " " * 35 + 'last"')
        self.assert_shows_corners()


class DrawingTest(UsbTest):
    def test_random_pictures_on_two_controllers(self):
        self.plug(40, 4)
        self.drive()
        self.assert_follows_random_pictures(random.Random(13), 10)

    def test_a_request_carries_four_cells(self):
        self.plug(40, 4)
        self.drive()
        before = self.module.write_requests
        self.client.do("goto 1 1", "write " + "x" * 160, "sync")
        self.assertIn(self.module.write_requests - before, range(160 // 4, 160 // 4 + 5))

    def test_repair_mends_the_glass_and_writes_no_eeprom(self):
        self.plug(40, 4)
        self.drive({"refresh": 0.1, "contrast": 60, "brightness": 40})
        self.client.do("line 4 Below")
        before = self.module.eeprom_writes
        with self.port.lock:
            for controller in self.module.controllers:
                controller.__init__()
        self.await_rows("Hello", "", "", "Below")
        self.await_repairs(1)
        self.assertEqual(self.module.eeprom_writes, before)

    def test_a_blinking_light_stays_on_and_the_last_wish_comes_true(self):
        self.plug()
        self.drive({"max_fps": 1000})
        self.client.do("backlight off", "sync")
        self.assertEqual(self.module.settings, {"contrast": 255, "brightness": 0})
        for command in ["backlight on", "backlight off"] * 30:
            self.client.do(command, "sync")
        self.assertLess(self.module.eeprom_writes, 20)
        until(lambda: self.module.settings["brightness"] == 0, "the light to go off")


class KeyTest(UsbTest):
    def hold(self, *states):
        """Each for three polls."""
        for keys in states:
            self.module.keys, polls = keys, self.module.key_polls
            until(lambda: self.module.key_polls >= polls + 3, "polls")

    def test_both_keys_with_their_usual_names(self):
        self.plug()
        self.drive()
        listener = self.listen_for("Enter", "Right")
        self.hold(1, 0, 1, 3)
        self.assertEqual([listener.event() for _ in range(3)],
                         ["key Enter", "key Enter", "key Right"])

    def test_a_key_map_replaces_the_usual_names(self):
        self.plug()
        self.drive(key="Menu 2")
        listener = self.listen_for("Enter", "Menu")
        self.hold(1, 2)
        self.assertEqual(listener.event(), "key Menu")


class PlugTest(UsbTest):
    def test_it_may_come_late_go_and_return_at_another_port(self):
        self.launch()
        self.client.do("line 1 Waiting")
        self.assert_refused(self.client, "sync", "no LCD2USB (0403:c630) is plugged in")
        self.assertTrue(until(self.daemon.is_asleep))
        for port in "1-1", "1-2.4":
            self.plug(port=port)
            self.await_rows("Waiting")
            self.port.unplug(port)

    def test_it_recovers_from_failed_requests(self):
        self.plug()
        self.drive()
        self.module.error = errno.ETIMEDOUT
        self.client.do("line 1 Later")
        self.assert_refused(self.client, "sync", "does not answer")
        self.module.error = 0
        self.await_rows("Later")

    def test_each_daemon_has_a_device_of_its_own(self):
        first, second = self.plug(port="1-1"), self.plug(port="1-2")
        self.drive(port="1-2")
        self.assertEqual(first.write_requests, 0)
        before = second.write_requests
        refusal = self.run_daemon(self.sections(port="1-2"))
        self.assertIn("USB port 1-2 is in use by another lcdmuxd", refusal.stderr)
        self.assertEqual((refusal.returncode != 0, second.write_requests), (True, before))
        self.module = first
        self.drive()

    def test_a_size_that_needs_a_second_controller(self):
        self.plug(20, 4)
        self.launch({"size": "40x4"})
        self.assert_refused(self.client, "sync", "found one controller, but a 40x4 has two")

    def test_settings_that_cannot_work_are_refused(self):
        for cause, sections in {"must have the code 1 or 2": self.sections(key="Up 3"),
                                "port must look like": self.sections(port="/dev/ttyUSB0"),
                                "160 characters": self.sections({"size": "80x4"})}.items():
            self.assertIn(cause, self.run_daemon(sections, "--check").stderr)

    def test_the_report_lists_the_devices(self):
        self.plug(port="1-1.2")
        self.assertIn("port 1-1.2, /dev/bus/usb/001/002, version 1.09",
                      self.run_daemon(self.sections(), "--report").stdout)
        self.assertEqual(self.module.write_requests, 0)
