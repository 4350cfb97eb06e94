"""The commands that draw in a pane, and those that look at the glass."""
from harness import BELL, BELL_ROWS, SystemTest, until

BLANK = (0,) * 8


class Drawing(SystemTest):
    def setUp(self):
        self.start(display={"size": "10x4"})
        self.client = self.connect()

    def shown(self, *commands):
        self.client.do("clear", *commands)
        return self.client.rows()

    def test_write_wraps_and_drops_what_falls_past_the_last_cell(self):
        self.assertEqual(self.shown("goto 8 3", "write abcdefghijklmnop", "write q"),
                         ["", "", "       abc", "defghijklm"])

    def test_a_new_row_after_a_full_one_skips_none(self):
        self.assertEqual(self.shown(r'write "0123456789\nnext"'), ["0123456789", "next", "", ""])

    def test_each_client_has_its_own_cursor(self):
        self.client.do("goto 1 3")
        self.connect().do("write first")
        self.client.do("write third")
        self.assertEqual(self.client.rows(), ["first", "", "third", ""])

    def test_bare_text_is_shown_as_typed(self):
        for text in (r"C:\new {x}", "100% #1 %s", '"a" or "b"', '5" disk', "  indent"):
            self.assertEqual(self.shown(f"write {text}")[0], text)

    def test_quoted_text_has_escapes(self):
        self.assertEqual(self.shown(r'write " \\ \" \{ \x41"')[0], r' \ " { A')

    def test_every_way_to_name_a_slot_finds_the_glyph(self):
        self.client.do(f"defchar 3 {BELL}", r'write "{3}\3\x03\x0B"')
        self.assertEqual(self.client.cells()[0][:5], [BELL_ROWS] * 4 + [BLANK])

    def test_a_glyph_that_is_redefined_changes_on_the_display_and_outlives_clear(self):
        self.client.do(f"defchar g {BELL}", "clear", 'line 1 "{g}"', 'line 4 "{g}"', "sync")
        self.connect().do("defchar -dec g 1,2,4,8,16,31,21")
        cells = self.client.cells()
        self.assertEqual([cells[0][0], cells[3][0]], [(1, 2, 4, 8, 16, 31, 21, 0)] * 2)

    def test_line_replaces_a_row_and_aligns_it(self):
        self.assertEqual(
            self.shown("write " + "x" * 40, "line 1 left", "line -center 2 mid",
                       "line -right 3 right", "line 4 cut at the edge"),
            ["left", "   mid", "     right", "cut at the"])

    def test_line_without_text_blanks_the_row(self):
        self.assertEqual(self.shown("write " + "x" * 20, "line 1")[:2], ["", "x" * 10])

    def test_a_long_row_scrolls_and_a_short_one_stands(self):
        self.client.do("line -scroll 1 abcdefghijklmnopqrstuvwxyz", "line -scroll 2 short")
        until(lambda: not self.client.rows()[0].startswith("a"), "the row to move")
        first, second, *_ = self.client.rows()
        self.assertIn(first, "abcdefghijklmnopqrstuvwxyz   abcdefghij")
        self.assertEqual(second, "short")

    def test_print_scrolls_as_a_log_does_across_connections(self):
        for number in range(6):
            self.connect().do(f"print entry {number}")
        self.assertEqual(self.client.rows(), [f"entry {number}" for number in range(2, 6)])

    def test_the_cursor_shows_where_the_next_character_goes(self):
        self.client.do("clear", "cursor underline", "goto 2 3")
        self.assertEqual(self.client.cells()[2][1], (0,) * 7 + (31,))
        self.client.do("cursor block", "write  ")
        self.assertEqual(self.client.cells()[2][1:3], [BLANK, (31,) * 8])
        self.client.do("cursor off")
        self.assertEqual(self.client.cells()[2][2], BLANK)


class Looking(SystemTest):
    def test_the_welcome_names_the_address_until_a_client_draws(self):
        self.start()
        client = self.connect()
        client.do(f"defchar bell {BELL}", "goto 1 1", "list")
        self.assertEqual(client.rows()[:2], ["lcdmux", f"127.0.0.1:{self.daemon.port}"])
        client.do("clear")
        self.assertEqual(client.rows(), [""] * 4)

    def test_sixteen_glyphs_show_at_once_on_two_controllers(self):
        self.start()
        client = self.connect()
        glyphs = [(n + 1, 21, 10, 21, 10, 21, 10, 31 - n) for n in range(16)]
        for n, rows in enumerate(glyphs):
            client.do(f"defchar g{n} {bytes(rows).hex()}", f"goto {n % 4 + 1} {n // 4 + 1}",
                      f'write "{{g{n}}}"')
        self.assertEqual([cell for row in client.cells() for cell in row[:4]], glyphs)
        self.assertEqual(client.stats()["glyphs_degraded"], 0)

    def test_a_watcher_gets_the_picture_at_once_and_then_each_change(self):
        self.start(display={"size": "8x1"})
        watcher, client = self.connect(), self.connect()
        client.do("write Hi")
        watcher.do("watch")
        self.assertEqual(watcher.event(),
                         "frame size=8x1 cell=5x8 reachable=1 backlight=on cursor=off,1,1 "
                         f"pixels={'hhhvhhh040c444e':0<64} text=|Hi      |")
        client.do("backlight off")
        self.assertIn(" backlight=off ", watcher.event())

    def test_the_test_pattern_names_rows_controllers_and_rom(self):
        self.start()
        client = self.connect()
        client.do("pattern")
        self.assertEqual([row[:7] for row in client.rows()],
                         [f"{label}ｲα█" for label in ("R1E1", "R2E1", "R3E2", "R4E2")])

    def test_dump_does_not_show_what_has_run_out_since_the_last_frame(self):
        self.start(display={"max_fps": 1})
        client = self.connect()
        client.do('line 1 "{@x}"', "set -ttl 0.05 x 5", "sync")
        until(lambda: not client.do("values"))
        self.assertEqual(client.rows()[0], "--")

    def test_stats_counts_commands_and_clients(self):
        self.start()
        client = self.connect()
        self.connect().ask("nonsense")
        figures = client.stats()
        self.assertEqual([figures[name] for name in ("clients", "commands", "commands_refused")],
                         [2, 2, 1])
