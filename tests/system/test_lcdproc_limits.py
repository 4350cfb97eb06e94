"""Limits, and the input on which LCDd fails."""
import itertools
import socket
import time

from harness import until
from peers import DialectTest


class Limits(DialectTest):
    def setUp(self):
        self.start_with_screen()

    def assert_limit(self, count, command, cause):
        for start in range(0, count, 500):
            self.lcd.do(*(command(n) for n in range(start, min(start + 500, count))))
        self.assert_refused(self.lcd, command(count), cause)

    def test_screens(self):
        self.assert_limit(255, lambda n: f"screen_add {n}", "limit of 256 screens")
        self.lcd.do("screen_del 0", "screen_add 0")

    def test_widgets(self):
        self.assert_limit(4096, lambda n: f"widget_add s {n} string", "limit of 4096 widgets")

    def test_keys(self):
        self.assert_limit(256, lambda n: f"client_add_key {n}", "limit of 256 keys")

    def test_frames_within_frames(self):
        self.lcd.do("widget_add s 0 frame")
        self.assert_limit(7, lambda n: f"widget_add s {n + 1} frame -in {n}", "limit of 8 frames")
        self.assert_refused(self.lcd, "widget_add s f frame -in f", "Error finding frame")
        self.lcd.do("widget_add s 0 frame -in 0", "widget_add s w string -in 7")
        self.assert_refused(self.lcd, "widget_add s x string -in w", "Error finding frame")

    def test_menu_items_and_menus_within_menus(self):
        self.lcd.do("client_set name c", 'menu_add_item "" 0 menu')
        self.assert_limit(15, lambda n: f"menu_add_item {n} {n + 1} menu", "limit of 16 menus")
        self.assert_limit(1008, lambda n: f"menu_add_item 0 i{n} action", "limit of 1024 menu")

    def test_ids(self):
        self.lcd.do("screen_add " + "x" * 255)
        self.assert_refused(self.lcd, "screen_add " + "x" * 256, "limit of 255 bytes")
        self.lcd.do("client_set name c")
        for command in (r"screen_add a\nb", "key_add s \x1b[2J", 'menu_add_item "" \a menu'):
            self.assert_refused(self.lcd, command, "control character")
            self.lcd.send("noop")
            self.assertIn("noop complete", (self.lcd.reply() for _ in range(2)))

    def test_text_counts_against_the_clients_memory_and_a_refusal_loses_nothing(self):
        self.widget("string", "1 1 kept")
        self.lcd.do(*(f"widget_add s {n} string" for n in range(140)))
        replies = [self.lcd.ask(f"widget_set s {n} 0 0 {'x' * 8000}") for n in range(140)]
        self.assertIn("memory limit", replies[-1])
        self.assert_refused(self.lcd, f"widget_set s w 2 2 {'x' * 8000}", "memory limit")
        self.assertEqual(self.eye.rows(), ["kept", "", "", ""])
        self.lcd.do("widget_set s 0 0 0 short", f"widget_set s w 1 1 {'x' * 7000}")

    def test_extreme_numbers_neither_crash_nor_stall(self):
        huge = ("0", "1", "2147483647", "99999999999999999999")
        self.widget("frame", "1 1 1 1 1 1 v 0", "f")
        for kind in ("scroller", "hbar", "vbar", "pbar", "num", "title"):
            self.lcd.do(f"widget_add s {kind} {kind} -in f")
        for a, b, way, sign in itertools.product(huge, huge, "hvm", ("", "-")):
            self.lcd.do(
                f"widget_set s f 1 {a} {b} {b} {a} {b} {way.replace('m', 'v')} {sign}{b}",
                f"widget_set s scroller {a} 1 {b} {b} {way} {sign}{a} {'x' * 300}",
                f"widget_set s hbar {a} 1 {sign}{b}", f"widget_set s vbar 1 {a} {sign}{b}",
                f"widget_set s pbar 1 1 {a} {sign}{b} a b", f"widget_set s num {a} {b}",
                "widget_set s title long", f"screen_set s hgt {sign}{a}",
                f"screen_set s duration {sign}{b}", "sync")

    def test_a_fast_scroller_scrolls(self):
        self.widget("scroller", "1 1 20 1 h -8 abcdefghijklmnopqrstuv")
        until(lambda: self.eye.rows()[0] == "cdefghijklmnopqrstuv")

    def test_a_line_in_two_pieces_runs(self):
        self.lcd.socket.sendall(b"widget_add s w str")
        time.sleep(0.2)
        self.lcd.do("ing", "widget_set s w 1 1 whole")
        self.assertEqual(self.eye.rows()[0], "whole")

    def test_commands_before_the_end_of_input_are_all_answered(self):
        client = self.connect()
        client.socket.sendall(b"hello\nscreen_add a\nscreen_set a -name n -priority 1\nnoop")
        client.socket.shutdown(socket.SHUT_WR)
        replies = [client.reply() for _ in range(5)]
        self.assertEqual(replies[1:], ["success"] * 3 + ["noop complete"])

    def test_a_line_of_9000_bytes_gets_one_refusal(self):
        self.assert_refused(self.lcd, "widget_set s w 1 1 " + "x" * 9000, "too long")
        self.assertEqual(self.lcd.ask("noop"), "noop complete")

    def test_a_client_that_never_reads_keeps_drawing_and_holds_up_nobody(self):
        path = self.scratch() / "socket"  # Its buffers are small, so they fill soon.
        self.start(server={"listen": str(path)})
        deaf, eye = self.connect(path), self.connect(path)
        deaf.send("hello", "screen_add s", "widget_add s w string",
                  *["screen_set s" + " x" * 60] * 1000, "widget_set s w 1 1 done")
        until(lambda: eye.rows()[0] == "done")

    def test_many_clients_at_once_are_all_greeted(self):
        clients = [self.connect() for _ in range(500)]
        for client in clients:
            client.send("hello", "screen_add s")
        self.assertEqual({(c.reply().split()[0], c.reply()) for c in clients},
                         {("connect", "success")})
