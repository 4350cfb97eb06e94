"""Screens, panes, alerts and batches, used by several clients at once."""
import random

from harness import BELL, BELL_ROWS, Daemon, SystemTest, until


class Shared(SystemTest):
    def setUp(self):
        self.start(display={"size": "20x2"})
        self.ann, self.bob = self.connect(), self.connect()

    def wait_for(self, *rows):
        until(lambda: self.ann.rows() == list(rows), rows)

    def listed(self, kind):
        return [line.split()[1] for line in self.ann.do("list") if line.startswith(kind)]


class Panes(Shared):
    def test_text_wraps_within_a_pane_and_never_leaves_it(self):
        self.ann.do("write " + "." * 40)
        self.bob.do("pane box 5 1 3 2", "write abcdefghi")
        self.assertEqual(self.ann.rows(), ["....abc.............", "....def............."])
        self.assert_refused(self.bob, "goto 4 1", "column 4 is outside 1-3")
        self.bob.do("clear")
        self.assertEqual(self.ann.rows(), ["....   ............."] * 2)

    def test_two_panes_each_have_their_own_glyph_0(self):
        self.ann.do("pane a 1 1 1 1", f"defchar 0 {BELL}", r'write "\0"')
        self.bob.do("pane b 2 1 1 1", "defchar 0 1F 00 1F 00 1F 00 1F 00", r'write "\0"')
        self.assertEqual(self.ann.cells()[0][:2], [BELL_ROWS, (31, 0) * 4])

    def test_the_newer_pane_lies_on_top_until_it_is_dropped(self):
        self.ann.do("pane old 1 1 6 1")
        self.bob.do("pane new 3 1 2 1", "write NN")
        self.ann.do("pane old", "write oooooo")
        self.assertEqual(self.ann.rows()[0], "ooNNoo")
        self.bob.do("drop")
        self.assertEqual((self.ann.rows()[0], self.listed("pane")), ("oooooo", ["old"]))

    def test_a_pane_that_is_moved_takes_its_text_along(self):
        self.ann.do("pane p 1 1 5 1", "write hello", "pane p 10 2 4 1")
        self.assertEqual(self.ann.rows(), ["", "         hell"])

    def test_a_pane_whose_sender_has_gone_disappears_after_its_ttl(self):
        self.ann.do("line 1 stays")
        self.bob.do("pane load 1 2 9 1", "ttl 600", "write stale")
        self.assertEqual(self.ann.rows(), ["stays", "stale"])
        self.bob.do("ttl 0.05")
        self.bob.close()
        self.wait_for("stays", "")
        self.assertEqual(self.listed("pane"), ["main"])

    def test_a_sender_that_wakes_up_gets_its_pane_back(self):
        self.bob.do("pane load 3 2 9 1", f"defchar b {BELL}", "write old", "ttl 0.05")
        self.wait_for("", "")
        self.bob.do("ttl 0", 'line 1 "{b} new"')
        self.assertEqual(self.ann.rows(), ["", "  ▒ new"])

    def test_a_pane_that_was_selected_again_comes_back_with_its_ttl(self):
        self.bob.do("begin", "pane load 1 1 9 1", "ttl 0.05", "pane load", "write old", "commit")
        self.wait_for("", "")
        self.bob.do("write new")
        self.wait_for("", "")

    def test_pane_main_covers_the_display_again_once_it_is_gone(self):
        self.bob.do("pane main 3 2 5 1", "drop", "line 1 top", "line -right 2 end")
        self.assertEqual(self.ann.rows(), ["top", "end".rjust(20)])
        self.bob.do("screen s", "pane stays 1 1 1 1", "pane main 3 2 5 1", "ttl 0.01", "pane stays")
        until(lambda: self.listed("pane") == ["main", "stays"])
        self.bob.do("screen s")
        self.assert_refused(self.bob, "goto 20 2", "outside 1-5")
        self.bob.close()
        until(lambda: self.ann.stats()["clients"] == 1)
        self.ann.do("screen s", "goto 20 2")

    def test_a_pane_that_another_client_dropped_can_still_be_drawn_in(self):
        self.ann.do("screen s", "pane p 1 2 5 1", "write one")
        self.bob.do("screen s", "pane p", "drop")
        self.assertEqual(self.listed("screen"), [])
        self.ann.do("line 1 two")
        self.assertEqual(self.ann.rows(), ["", "two"])


class Screens(Shared):
    def test_screens_of_one_priority_take_turns(self):
        self.ann.do("screen a -duration 0.05", "write A")
        self.bob.do("screen b -duration 0.05", "write B")
        for text in "ABAB":
            self.wait_for(text, "")

    def test_the_highest_priority_shows_unless_it_is_blank_or_hidden(self):
        self.ann.do("screen low -priority background", "write low")
        for command, shown in (("screen high -priority alert", "low"), ("write high", "high"),
                               ("screen high -priority hidden", "low"),
                               ("screen high -priority info", "high"), ("clear", "low")):
            self.bob.do(command)
            self.assertEqual(self.ann.rows()[0], shown, command)

    def test_a_screen_goes_with_its_last_pane(self):
        self.ann.do("screen s", "pane a", "pane b", "drop")
        self.assertEqual(self.listed("screen"), ["s"])
        self.ann.do("pane a", "drop")
        self.assertEqual(self.listed("screen"), [])


class Alerts(Shared):
    def test_an_alert_is_wrapped_at_words_and_covers_everything(self):
        self.ann.do("screen s -priority input", "write " + "x" * 40)
        self.bob.do("notify 600 The back door has been open")
        self.assertEqual(self.ann.rows(), ["The back door has", "been open"])

    def test_the_display_comes_back_with_what_was_drawn_meanwhile(self):
        self.bob.do("notify 0.1 Alert")
        self.ann.do("write beneath")
        self.wait_for("beneath", "")

    def test_a_longer_alert_returns_after_a_shorter_one(self):
        self.bob.do("notify 600 long", "notify 0.05 short")
        self.wait_for("long", "")

    def test_an_alert_keeps_a_glyph_whose_pane_is_dropped(self):
        self.bob.do("pane p", f"defchar b {BELL}", 'notify 600 "{b}"', "drop")
        self.assertEqual(self.ann.cells()[0][0], BELL_ROWS)


class Batches(Shared):
    def test_drawing_is_answered_at_once_and_shown_at_commit(self):
        self.ann.do("write old", "begin", "clear", "pane p 1 2 5 1", f"defchar b {BELL}",
                    'write "{b}new"')
        self.assert_refused(self.ann, "goto 6 1", "outside 1-5")
        self.assertEqual(self.bob.rows(), ["old", ""])
        self.ann.do("commit", "write !")
        self.assertEqual(self.bob.rows(), ["", "▒new!"])

    def test_a_batch_knows_the_glyphs_defined_before_it(self):
        self.ann.do(f"defchar b {BELL}", "animate a 100 b", "begin", 'write "{b}{a}"', "commit")
        self.assertEqual(self.ann.cells()[0][:2], [BELL_ROWS] * 2)

    def test_a_batch_holds_up_nobody_and_undoes_nothing_of_theirs(self):
        self.ann.do("begin", "line 1 Ann")
        self.bob.do("line 2 Bob")
        self.assertEqual(self.bob.rows(), ["", "Bob"])
        self.ann.do("commit")
        self.assertEqual(self.bob.rows(), ["Ann", "Bob"])

    def test_a_batch_is_dropped_on_disconnect_and_leaves_no_memory_behind(self):
        self.ann.do("write kept")
        before = self.ann.stats()["client_memory_bytes"]
        self.bob.do("begin", "clear", "screen s", f"defchar b {BELL}", 'notify 9 "{b}"')
        self.bob.close()
        until(lambda: self.ann.stats()["clients"] == 1, "the client to go")
        self.assertEqual(self.ann.rows()[0], "kept")
        self.assertEqual(self.ann.stats()["client_memory_bytes"], before)

    def test_commit_applies_nothing_and_names_the_command_if_the_pane_has_shrunk(self):
        self.ann.do("clear", "pane p 1 1 9 2", "begin", "line 1 one", "line 2 two")
        self.bob.do("pane p 1 1 9 1")
        self.assert_refused(self.ann, "commit", "command 2 of the batch (line)")
        self.assertEqual(self.ann.rows(), ["", ""])

    def test_a_long_batch_is_also_whole_or_nothing_after_another_s_change(self):
        for height, ending, rows in (2, "success", ["one", "two"]), (1, "huh?", ["", ""]):
            self.ann.do("pane p 1 1 9 2", "clear", "begin", *["line 1 one"] * 5000, "line 2 two")
            self.bob.do(f"pane p 1 1 8 {height}")
            self.assertEqual(self.ann.ask("commit").split()[0], ending)
            self.assertEqual(self.ann.rows(), rows)

    def test_a_batch_gets_the_answers_that_its_commands_would_get_without_begin(self):
        commands = ["screen main", "screen s", "screen t", "pane main", "pane a", "pane b", "drop",
                    "drop", "pane main 1 1 3 1", "pane a 1 1 6 1", "pane b 1 1 9 2", "goto 20 2",
                    "goto 7 1", f"defchar g {BELL}", 'write "{g}"', "write x"]
        batched, plain = (self.connect(self.start(display={"size": "20x2"}).address) for _ in "12")
        dice = random.Random(4)
        for _ in range(300):
            script = dice.choices(commands, k=12)
            batched.do("begin")
            self.assertEqual(*([client.ask(command) for command in script]
                               for client in (batched, plain)), script)
            batched.do("commit")

    def test_begin_does_not_nest(self):
        self.ann.do("begin")
        self.assert_refused(self.ann, "begin", "commit first")


class Startup(SystemTest):
    def test_the_file_is_run_before_any_client_and_a_wrong_line_is_logged(self):
        script = self.scratch() / "startup"
        script.write_text("line 1 Früh\r\nline 9 no\r\nsync\r\nline 2 after", encoding="utf-16")
        self.start(server={"startup": script})
        client = self.connect()
        until(lambda: client.rows() == ["Früh", "after", "", ""], "the file's text")
        self.assertIn(f"{script}:2: row 9 is outside 1-4", self.daemon.log())

    def test_a_missing_file_is_named(self):
        with self.assertRaisesRegex(AssertionError, "exited.*/missing"):
            Daemon(server={"startup": self.scratch() / "missing"})
