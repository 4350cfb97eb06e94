"""The real daemon while its module is harmed, unplugged or absent."""
import contextlib
import errno
import os
import pathlib
import unittest

from harness import BELL, BELL_ROWS, until
from standin import (BACKPACK_40X4, GPIO_40X4, POWER_CUT, SCRAMBLED_CGRAM, STRAY_INSTRUCTION,
                     STRAY_PULSE, HardwareTest)

PICTURE = ["¤ top", "", "", "¤ bottom"]
SHIFT_LEFT = 0x18


class RepairTest(HardwareTest):
    def draw(self, module, refresh, **sections):
        self.module = module
        self.client = self.serve(module, display={"refresh": refresh}, **sections)
        self.client.do(f"defchar a {BELL}", 'line 1 "{a} top"', 'line 4 "{a} bottom"')

    def shows_picture(self):
        return (self.module.rows() == PICTURE
                and self.module.glyph(0, 0) == self.module.glyph(0, 3) == BELL_ROWS)


class Harm(RepairTest):
    def assert_mends_every_harm(self):
        self.client.do("sync")
        for harm in [(STRAY_PULSE, 1, 0), (SCRAMBLED_CGRAM, 0), (POWER_CUT,),
                     (STRAY_INSTRUCTION, 1, SHIFT_LEFT)]:
            with self.subTest(harm):
                self.module.harm(*harm)
                self.client.do("line 4 noise", "sync", 'line 4 "{a} bottom"')
                # A repair that was under way may have passed the place already.
                repairs = self.client.stats()["repairs"] + 2
                until(lambda: self.client.stats()["repairs"] >= repairs, "a whole repair")
                self.assertTrue(self.shows_picture(), self.module.rows())
        self.assertEqual(self.client.stats()["bus_errors"], 0)

    def test_on_gpio(self):
        self.draw(self.wire(40, 4, "gpio", GPIO_40X4), 0.05)
        self.assert_mends_every_harm()

    def test_on_a_backpack(self):
        self.draw(self.wire(40, 4, "pcf8574", BACKPACK_40X4, bus_khz=400), 0.05)
        self.assert_mends_every_harm()

    def test_repairs_send_no_clear_and_leave_the_light_alone(self):
        self.draw(self.wire(20, 4, "pcf8574"), 0.05)
        self.client.do("sync")
        self.module.reset_counters()
        until(lambda: self.client.stats()["repairs"] >= 2, "two repairs")
        view = self.module.look()
        self.assertEqual((view.clears, view.timing_faults), (1, 0))
        self.assertEqual(self.module.counters.light_changes, 0)


class Outage(RepairTest):
    def assert_rides_out(self, setting, cause):
        self.client.do("sync")
        setattr(self.module.settings, setting, True)
        self.client.do("line 2 unseen")
        for _ in range(3):
            self.assert_refused(self.client, "sync", cause)
        self.assert_refused(self.client, "dump", "unreachable")
        stats = self.client.stats()
        self.assertEqual(stats["display_reachable"], 0)
        self.assertGreaterEqual(stats["bus_errors"], 3)
        self.client.do('line 2 ""')
        self.module.harm(POWER_CUT)
        setattr(self.module.settings, setting, False)
        until(self.shows_picture, "the picture, unasked")
        self.client.do("sync")
        self.assertEqual(self.client.stats()["display_reachable"], 1)
        log = self.daemon.log()
        self.assertEqual((log.count("is unreachable"), log.count("is back")), (1, 1), log)

    def test_an_unplugged_module(self):
        self.draw(self.wire(20, 4, "pcf8574"), 0)
        self.assert_rides_out("is_unplugged", "no answer from 0x27 on /dev/i2c-1")

    def test_an_unplugged_adapter(self):
        self.draw(self.wire(20, 4, "pcf8574"), 0)
        self.assert_rides_out("is_node_gone", "/dev/i2c-1")

    def test_an_idle_daemon_lets_go_of_an_adapter_that_is_unplugged(self):
        def is_open():
            folder = pathlib.Path(f"/proc/{self.daemon.process.pid}/fd")
            with contextlib.suppress(FileNotFoundError):
                return any(str(self.module.node) in os.readlink(file) for file in folder.iterdir())
            return True

        self.draw(self.wire(20, 4, "pcf8574"), 0)
        for unplugged in 1, 2:
            self.client.do("sync")
            self.module.node.chmod(0o660)  # As udev does. That is no removal.
            until(self.daemon.is_asleep, "the daemon to be idle")
            self.assertTrue(is_open())
            self.module.node.unlink()
            until(lambda: not is_open(), "the adapter to be closed")
            until(lambda: self.daemon.log().count("is unreachable") == unplugged, "the log line")
            self.module.harm(POWER_CUT)
            self.module.node.touch()
            until(self.shows_picture, "the picture, unasked")

    def test_an_unplugged_gpio_chip(self):
        self.draw(self.wire(40, 4, "gpio", GPIO_40X4), 0)
        self.assert_rides_out("is_node_gone", "standin")

    @unittest.skipUnless(os.geteuid() == 0, "only root can become another user")
    def test_a_user_who_could_not_open_the_device_again(self):
        self.draw(self.wire(20, 4, "pcf8574"), 0, server={"user": "nobody"})
        self.assertNotIn("0", self.daemon.status("Uid"))
        self.module.settings.open_error = errno.EACCES
        self.assert_rides_out("is_unplugged", "no answer")

    def test_a_module_that_is_absent_at_start(self):
        self.draw(self.wire(20, 4, "pcf8574", is_unplugged=True), 0)
        self.assert_refused(self.client, "sync", "or try address = 0x3F")
        self.module.settings.is_unplugged = False
        until(self.shows_picture, "the picture")
        until(self.daemon.is_asleep, "the retries to end")

    def test_a_refresh_notices_an_outage_under_a_still_picture(self):
        self.draw(self.wire(20, 4, "pcf8574"), 0.05)
        self.client.do("sync")
        self.module.settings.is_unplugged = True
        until(lambda: "is unreachable" in self.daemon.log(), "the log line")
        self.assert_refused(self.client, "sync", "unreachable")
