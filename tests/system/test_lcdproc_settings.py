"""The settings by which an imported LCDd.conf behaves as it did on LCDd."""
import itertools
import re
import signal

from harness import LCDMUXD, run, until
from peers import DialectTest


class Settings(DialectTest):
    def reload(self, **sections):
        count = self.daemon.log().count("reloaded")
        self.daemon.configure(display={"size": "20x4", "refresh": 0}, **sections)
        self.daemon.process.send_signal(signal.SIGHUP)
        until(lambda: self.daemon.log().count("reloaded") > count, "the reload")

    def has_heart(self):
        return self.eye.rows()[0][19:] in ("♥", "♡")

    def light(self):
        watcher = self.connect()
        watcher.do("sync", "watch")
        return re.search(r"backlight=(\S+)", watcher.event())[1]

    def test_the_heartbeat_is_up_to_the_server_then_the_screen_then_the_default(self):
        self.start_with_screen()
        for server, default in itertools.product(("open", "on", "off"), ("on", "off")):
            self.reload(lcdproc={"heartbeat": server, "default_heartbeat": default})
            for screen in ("on", "off", "open"):
                self.lcd.do(f"screen_set s -heartbeat {screen}")
                decisive = next(word for word in (server, screen, default) if word != "open")
                self.assertEqual(self.has_heart(), decisive == "on", (server, screen, default))

    def test_the_servers_backlight_overrides_clients_and_their_screens(self):
        self.start_with_screen()
        for server in ("on", "off", "open"):
            self.reload(lcdproc={"backlight": server})
            self.lcd.do("screen_set s -backlight open")
            for command in ("backlight off", "backlight on", "screen_set s -backlight off",
                            "screen_set s -backlight on"):
                self.lcd.do(command)
                self.assertEqual(self.light(), command.split()[-1] if server == "open" else server,
                                 (server, command))

    def test_a_direct_screen_has_neither_that_heartbeat_nor_that_backlight(self):
        self.start_with_screen(lcdproc={"default_heartbeat": "on", "backlight": "off"})
        self.assertEqual((self.has_heart(), self.light()), (True, "off"))
        self.eye.do("screen d -priority alert", "write direct")
        self.assertEqual((self.has_heart(), self.light()), (False, "on"))

    def test_an_imported_configuration_behaves_as_on_lcdd(self):
        imported = run(LCDMUXD, "--import-lcdd", "/dev/stdin", check=True,
                       input="[server]\nDriver=hd44780\nAutoRotate=off\nBacklight=on\n"
                             "[hd44780]\nConnectionType=lcd2usb\nSize=20x4\n").stdout
        self.start_with_screen()
        self.daemon.config.write_text(imported)
        self.daemon.process.send_signal(signal.SIGHUP)
        until(self.has_heart, "the heart")

        # Kodi only ever turns the heartbeat off.
        self.lcd.do("screen_set s -heartbeat off", "backlight off")
        self.assertEqual((self.has_heart(), self.light()), (False, "on"))

        # The screen shows until its timeout deletes it, although its turn is shorter.
        self.lcd.do("screen_set s -duration 1", "screen_add t", "screen_set s -timeout 4")
        self.assertEqual([self.lcd.event() for _ in range(3)], ["listen s", "ignore s", "listen t"])
        self.assert_refused(self.lcd, "screen_del s", "Unknown screen id")
