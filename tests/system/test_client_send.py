"""lcdmux send and lcdmux tail."""
import socket

from client_harness import ClientTest
from harness import BELL, BELL_ROWS, LCDMUX, PATIENCE, until


class Feed(ClientTest):
    def setUp(self):
        self.start()
        self.file = self.scratch() / "panel.lcd"

    def restart(self, job, *meanwhile, **sections):
        self.daemon.stop()
        until(lambda: "reconnecting" in job.errors())
        job.type(*meanwhile)
        self.start(port=self.daemon.port, **sections)

    def append(self, text, encoding="utf-8"):
        with open(self.file, "ab") as file:
            file.write(text.encode(encoding))


class Send(Feed):
    def test_each_refused_line_is_named_and_the_rest_run(self):
        self.append(f"# note\n\nline 9 x\nwrite {'x' * 40000}\nhello\nline 2 ok\nbye\nclear")
        result = self.lcdmux("send", self.file)
        self.assertEqual(result.returncode, 1)
        for place in ("3: row 9 is outside", "4: the line is too long", "5: hello starts"):
            self.assertIn(f"{self.file}:{place}", result.stderr)
        self.assertEqual(len(result.stderr.splitlines()), 3)
        self.assertEqual(self.rows(), ["", "ok", "", ""])

    def test_files_as_people_save_them_give_one_result(self):
        script = "# Grüße\nclear\n\nline 1 21°C €5\nline 9 x\ndump"
        for encoding, ending in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"),
                                 ("utf-16-le", "\r"), ("cp1252", "\r\n"), ("utf-8", "\r")):
            with self.subTest(encoding):
                self.file.write_bytes(script.replace("\n", ending).encode(encoding))
                result = self.lcdmux("send", self.file)
                self.assertEqual(result.stdout.splitlines()[0], f"|{'21°C €5':40}|")
                self.assertEqual(result.stderr, f"lcdmux: {self.file}:5: row 9 is outside 1-4\n")

    def test_unreadable_files_and_open_batches_are_named(self):
        self.assert_fails(2, "panel.lcd: cannot be read: No such file", "send", self.file)
        self.assert_fails(2, "Is a directory", "send", self.file.parent)
        self.assert_fails(1, ":2: begin has no commit", "send", input="clear\nbegin\nwrite x\n")

    def test_large_commands_and_answers_do_not_deadlock(self):
        script = f"help # {'x' * 2000}\n" * 2500 + "begin\n" + "write x\n" * 1500 + "commit\nno\n"
        result = self.lcdmux("send", input=script)
        self.assertEqual(result.stdout, self.succeed("help") * 2500)
        self.assertRegex(result.stderr, r"\Alcdmux: \(standard input\):4003: unknown command.*\n\Z")

    def test_an_open_pipe_is_answered_line_by_line(self):
        job = self.spawn(LCDMUX, "send")
        job.type("write one", "dump")
        until(lambda: "|one " in job.output())
        job.type("no")
        until(lambda: ":3: unknown command" in job.errors())
        self.assertEqual(job.finish(), 1)

    def test_a_restart_keeps_places_glyphs_and_an_open_batch(self):
        job = self.spawn(LCDMUX, "send")
        job.type("screen s -priority alert", "screen s -duration 9", "pane gone 1 1 9 1", "drop",
                 "screen s", "pane a 3 2 9 1", f"defchar still {BELL}", "animate moving 50 still",
                 "ttl 600", "pane b 5 4 9 1", "pane a", "pane refused 99 1 1 1",
                 "begin", 'write "{moving}a"', "pane b", "stats")
        until(job.output)
        self.restart(job, "write b", "commit")
        self.await_rows("", "  ▒a", "", "    b")
        self.assertEqual(self.connect().cells()[1][2], BELL_ROWS)
        listed = self.succeed("list")
        self.assertRegex(listed, "screen s .*priority=alert")
        self.assertRegex(listed, "pane a .*ttl=600")
        self.assertNotIn("gone", listed)

    def test_input_that_has_ended_does_not_wait_for_ever(self):
        job = self.spawn(LCDMUX, "--timeout", 1.4, "send")
        job.type("dump")
        until(job.output)
        self.daemon.stop()
        job.type("write lost")
        self.assertEqual(job.finish(), 3)
        self.assertIn(":2: this line and those after it may not have run", job.errors())

    def test_a_file_is_not_sent_twice_and_replies_stay_text(self):
        self.append("clear\nclear\n")
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.settimeout(PATIENCE)
            job = self.spawn(LCDMUX, "-s", "127.0.0.1:%d" % listener.getsockname()[1],
                             "send", self.file)
            with listener.accept()[0] as server:
                self.assertEqual(server.recv(12, socket.MSG_WAITALL), b"clear\nclear\n")
                server.sendall(b"a\x1b[2J\nhuh? b\xc2\x9b\n")
        self.assertEqual(job.finish(), 3)
        self.assertEqual(job.output(), "a\ufffd[2J\n")
        self.assertIn(":1: b\ufffd\n", job.errors())
        self.assertIn(":2: this line", job.errors())


class Tail(Feed):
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
