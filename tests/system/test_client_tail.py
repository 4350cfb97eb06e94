"""lcdmux tail. The unit tests of the scrollback have each escape sequence."""
import os
import signal

from client_harness import InputTest
from harness import LCDMUX, PATIENCE, until

# Far more than a pipe holds. A producer that is kept waiting never gets to say "written".
PRODUCER = 'read -r _; seq 100000; echo written >&2; read -r _'


class Tail(InputTest):
    def test_lines_are_a_log_of_text(self):
        self.succeed("tail", input='gone\n# {bell}\n\n"\\n"\r\n' + "\033[31m" + "x" * 20000)
        self.assertEqual(self.rows(), ["# {bell}", "", '"\\n"', "x" * 40])

    def test_a_file_is_followed_through_truncation_and_rotation(self):
        self.append("".join(f"old {n}\n" for n in range(5000)) + "hal")
        self.spawn(LCDMUX, "tail", self.file)
        self.await_rows("old 4996", "old 4997", "old 4998", "old 4999")
        self.append("f\n")
        self.await_rows("old 4997", "old 4998", "old 4999", "half")
        self.file.write_text("cut\n")
        self.await_rows("old 4998", "old 4999", "half", "cut")
        self.append("last\n")
        self.file.rename(self.file.with_suffix(".1"))
        self.append("new\n")
        self.await_rows("half", "cut", "last", "new")

    def test_a_utf16_file_is_followed_from_its_end(self):
        self.append("\ufeff" + "älter\r\n" * 3000, "utf-16-le")
        self.spawn(LCDMUX, "tail", self.file)
        self.await_rows(*["älter"] * 4)
        self.append("21°C\r\n", "utf-16-le")
        self.await_rows(*["älter"] * 3, "21°C")

    def test_a_restart_keeps_the_pane_and_loses_no_line(self):
        job = self.spawn(LCDMUX, "tail", "--screen", "log", "--pane", "p", "--area", "3,3,9,2")
        job.type("before")
        self.await_rows("", "", "  before")
        self.restart(job, "during")
        self.await_rows("", "", "  during")
        self.assertIn("pane p screen=log", self.succeed("list"))
        self.assertEqual(job.finish(), 0)

    def test_a_pane_that_no_longer_fits_ends_the_run(self):
        job = self.spawn(LCDMUX, "tail", "--pane", "p", "--area", "1,4,9,1")
        job.type("before")
        self.await_rows("", "", "", "before")
        self.restart(job, display={"size": "16x2"})
        self.assertEqual(job.process.wait(PATIENCE), 1)
        self.assertIn("row 4 is outside 1-2", job.errors())

    def test_another_client_s_pane_returns_with_its_area(self):
        self.connect().do("pane p 3 3 9 1", "write old")
        job = self.spawn(LCDMUX, "tail", "--pane", "p")
        job.type("before")
        self.await_rows("", "", "  before")
        self.restart(job, "after")
        self.await_rows("", "", "  after")

    def test_a_server_without_reprint_gets_whole_rows(self):
        job, commands = self.spawn_against_release("tail")
        job.process.stdin.write(b"one\npar")
        self.assertIn('print "one"', commands)
        job.process.stdin.write(b"tial\n1%\r")
        self.assertEqual([next(commands), next(commands)], ['print "partial"', 'print "1%"'])
        job.process.stdin.write(b"9%\n")
        job.process.stdin.close()
        self.assertEqual(list(commands), ['print "9%"'])
        self.assertEqual((job.finish(), job.errors()), (0, ""))

    def test_a_pane_that_had_run_out_returns_with_the_next_row(self):
        job = self.spawn(LCDMUX, "tail", "--pane", "p", "--area", "3,3,9,1", "--ttl", 1.5)
        job.type("before")
        self.await_rows("", "", "  before")
        self.await_rows()
        self.restart(job)
        eye = self.connect()
        until(lambda: eye.stats()["clients"] > 1, "the client to reconnect")
        until(self.daemon.is_asleep, "the client to finish")
        self.assertNotIn("pane p ", self.succeed("list"))
        job.type("after")
        self.await_rows("", "", "  after")

    def test_it_shows_what_a_terminal_would(self):
        self.succeed("tail", input=b"\033]0;title\a\033[1mbold\033(B\033[m\n_\bx\ty\n"
                                   b"  1%\r 50%\r100%\n\xbbGro\xdf\xab")
        self.assertEqual(self.rows(), ["bold", "x       y", "100%", "»Groß«"])

    def test_a_progress_bar_changes_in_place(self):
        job = self.spawn(LCDMUX, "tail")
        for piece, rows in ((b"one\nCopying", ["one", "Copying"]),
                            (b" 10%\r", ["one", "Copying 10%"]),
                            (b"Copied\033[K\ntwo\n", ["one", "Copied", "two"]),
                            (b"\033[3AONE\033[3B\rthree\n", ["ONE", "Copied", "two", "three"]),
                            (b"\033[H\033[2Jclean\n", ["clean"])):
            job.process.stdin.write(piece)
            self.await_rows(*rows)

    def test_wrong_markup_is_named_and_takes_no_row(self):
        result = self.lcdmux("--markup", "tail", input="{bell} a\n{nope}\nb\n")
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, r"\Alcdmux: \(standard input\):2: .*nope.*\n\Z")
        self.assertEqual(self.rows(), ["▒ a", "b", "", ""])

    def produce(self, options):
        return self.spawn("sh", "-c", f"{{ echo first; {PRODUCER}; }} | lcdmux {options} tail")

    def flood(self, job):
        job.type("")
        until(lambda: "written" in job.errors(), "the producer")

    def await_last_rows(self):
        self.await_rows("99997", "99998", "99999", "100000")

    def test_the_producer_goes_on_before_the_server_is_there(self):
        self.daemon.stop()
        self.flood(self.produce("--wait"))
        self.start(port=self.daemon.port)
        self.await_last_rows()

    def test_the_producer_goes_on_while_the_server_is_away(self):
        job = self.produce("")
        self.await_rows("first")
        self.daemon.stop()
        self.flood(job)
        self.start(port=self.daemon.port)
        self.await_last_rows()

    def test_the_producer_goes_on_while_the_server_is_silent(self):
        job = self.produce("--timeout 600")
        self.await_rows("first")
        os.kill(self.daemon.process.pid, signal.SIGSTOP)
        try:
            self.flood(job)
        finally:
            os.kill(self.daemon.process.pid, signal.SIGCONT)
        self.await_last_rows()

    def test_input_that_has_ended_does_not_wait_for_ever(self):
        job = self.spawn(LCDMUX, "--timeout", 1.4, "tail")
        job.type("shown")
        self.await_rows("shown")
        self.daemon.stop()
        job.type("lost")
        self.assertEqual(job.finish(), 3)

    def test_a_file_that_cannot_be_read_is_named(self):
        self.assert_fails(2, "No such file", "tail", self.file)
        self.assert_fails(2, "Is a directory", "tail", self.file.parent)
