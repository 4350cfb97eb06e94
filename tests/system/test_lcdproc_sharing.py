"""Turns, keys, and LCDproc clients beside direct ones."""
import re
import subprocess

from harness import until
from peers import DialectTest


class Turns(DialectTest):
    def setUp(self):
        self.start_with_screen(display={"duration": 1000})

    def glass(self, field):
        watcher = self.connect()
        watcher.do("sync", "watch")
        return re.search(field + r"=(\S+)", watcher.event())[1]

    def test_the_highest_priority_shows_by_name_or_by_number(self):
        self.lcd.do("screen_add t")
        self.assertEqual(self.events(), ["listen s"])
        for command, shown, hidden in (
                ("t -priority 64", "t", "s"), ("s -priority alert", "s", "t"),
                ("s -priority 65", "t", "s"), ("t -priority 193", "s", "t"),
                ("s -priority hidden", "t", "s")):
            self.lcd.do("screen_set " + command)
            self.assertEqual(self.events(), [f"ignore {hidden}", f"listen {shown}"], command)

    def test_screens_of_both_dialects_take_turns(self):
        self.lcd.do("screen_set s -duration 1")
        self.eye.do("screen d -duration 0.1", "write direct")
        self.assertEqual([self.lcd.event() for _ in range(4)], ["listen s", "ignore s"] * 2)

    def test_a_screen_that_goes_while_shown_is_told_so_and_gives_way(self):
        self.events()
        self.lcd.do("screen_add t", "screen_del s")
        self.assertEqual(self.events(), ["ignore s", "listen t"])
        self.lcd.do("screen_set t -timeout 1")
        self.assertEqual(self.lcd.event(), "ignore t")
        self.assert_refused(self.lcd, "screen_del t", "Unknown screen id")

    def test_screens_end_with_their_connection(self):
        self.widget("string", "1 1 here")
        self.assertEqual(self.eye.rows()[0], "here")
        self.lcd.send("bye")
        until(lambda: self.eye.rows()[0] == "")

    def test_a_screens_backlight_comes_before_its_clients(self):
        for command, light in (("backlight off", "off"), ("screen_set s -backlight on", "on"),
                               ("screen_set s -backlight toggle", "off"), ("backlight on", "off"),
                               ("screen_set s -backlight open", "on")):
            self.lcd.do(command)
            self.assertEqual(self.glass("backlight"), light, command)

    def test_the_cursor_shows_where_it_is_put(self):
        self.lcd.do("screen_set s cursor_x 5", "screen_set s cursor_y 3",
                    "screen_set s cursor under")
        self.assertEqual(self.glass("cursor"), "underline,5,3")

    def test_a_still_screen_lets_the_daemon_sleep(self):
        self.widget("title", "Still", "t")
        self.widget("scroller", "1 2 20 2 m 1 fits")
        self.eye.do("sync")
        until(self.daemon.is_asleep)

    def test_a_shared_key_goes_to_the_client_that_shows(self):
        other = self.greet()
        other.do("screen_add o", "client_add_key A")
        self.lcd.do("client_add_key -shared A")
        self.press("A Right A Left")
        self.assertEqual(self.events(), ["listen s", "key A", "ignore s", "listen s"])
        self.assertEqual(self.events(other), ["listen o", "key A", "ignore o"])

    def test_an_exclusive_key_goes_to_its_client_until_it_lets_go(self):
        other = self.greet()
        other.do("client_add_key -exclusively F1")
        self.assert_refused(self.lcd, "client_add_key F1", "Could not reserve")
        self.assertEqual(self.lcd.reply(), "success")
        self.press("F1")
        other.do("client_del_key F1")
        self.press("F1")
        self.assertEqual(self.events(other), ["key F1"])
        self.lcd.do("client_add_key -exclusively F1")

    def test_a_screens_key_counts_only_while_it_shows(self):
        self.lcd.do("screen_add t", "key_add t Right A")
        self.press("A Right Right")
        self.lcd.do("key_del t Right")
        self.press("Right")
        self.assertEqual(self.events(), ["listen s", "ignore s", "listen t", "key Right t",
                                         "ignore t", "listen s"])

    def test_key_add_answers_once_and_key_del_for_each_key(self):
        self.lcd.send("key_add s A B", "key_del s A C B", "noop")
        self.assertEqual([self.lcd.reply().split()[0] for _ in range(5)],
                         ["success", "success", "huh?", "success", "noop"])

    def test_panes_a_client_and_an_alert_share_the_display(self):
        def netcat(script):
            subprocess.run(["nc", "-N", *map(str, self.daemon.address)], input=script.encode(),
                           stdout=subprocess.DEVNULL, check=True, timeout=20)

        self.widget("string", "1 2 lcdproc")
        netcat("pane left 1 1 10 1\nwrite steady\n")
        netcat("pane right 11 1 10 1\nwrite fleeting\n")
        ours, panes = ["", "lcdproc", "", ""], ["steady    fleeting", "", "", ""]
        self.assertEqual(self.eye.rows(), ours)
        self.press("Right")
        self.assertEqual(self.eye.rows(), panes)
        self.eye.do("notify 1 Fire")
        self.assertIn("Fire", "".join(self.eye.rows()))
        until(lambda: self.eye.rows() == panes)
        netcat("pane right\nttl 0.2\n")
        until(lambda: self.eye.rows() == ["steady", "", "", ""])
        self.press("Right")
        self.assertEqual(self.eye.rows(), ours)
