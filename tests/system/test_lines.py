"""How lines arrive and how they are answered, with real netcat among the clients."""
import codecs
import socket
import struct
import time

from harness import BELL, BELL_ROWS, SystemTest, run, until


class Netcat(SystemTest):
    def setUp(self):
        self.start()

    def netcat(self, script):
        result = run("nc", "-N", *self.daemon.address, input=script)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout

    def test_one_line_is_a_whole_program_and_its_picture_stays(self):
        replies = self.netcat(f'defchar bell {BELL}\ngoto 1 2\nwrite "{{bell}} Door open"\n')
        self.assertEqual(replies, "success\n" * 3)
        client = self.connect()
        self.assertEqual(client.rows(), ["", "▒ Door open", "", ""])
        self.assertEqual(client.cells()[1][0], BELL_ROWS)

    def test_the_last_line_needs_no_ending(self):
        self.assertEqual(self.netcat("write end\ndump").split("\n")[1], "|end" + " " * 37 + "|")

    def test_a_refusal_is_answered_in_its_place(self):
        self.assertEqual(self.netcat("goto 1 4\ngoto 1 5\nwrite x\n"),
                         "success\nhuh? row 5 is outside 1-4\nsuccess\n")
        self.assertEqual(self.connect().rows()[3], "x")

    def test_a_file_runs_the_same_however_it_was_saved(self):
        script = "# A panel\n\nCLEAR\n  Goto  2 1  # here\nwrite Grüße 5€\n"
        saved = [script.encode(), script.encode("utf-8-sig"), script.encode("cp1252"),
                 codecs.BOM_UTF16_LE + script.encode("utf-16-le"),
                 codecs.BOM_UTF16_BE + script.encode("utf-16-be"),
                 *(script.replace("\n", ending).encode() for ending in ("\r\n", "\r", "\0"))]
        client = self.connect()
        for content in saved:
            with self.subTest(content):
                client.do("line 1 something else")
                self.assertEqual(self.netcat(content), b"success\n" * 3)
                self.assertEqual(client.rows()[0], " Grüße 5€")

    def test_telnet_s_options_do_not_swallow_the_first_command(self):
        options = b"\xff\xfb\x1f\xff\xfb\x18\xff\xfd\x03"
        self.assertEqual(self.netcat(options + b"write caf\xe9\r\n"), b"success\n")
        self.assertEqual(self.connect().rows()[0], "café")


class Lines(SystemTest):
    def setUp(self):
        self.start()
        self.client = self.connect()

    def test_the_server_says_nothing_first_nor_for_blank_lines_and_comments(self):
        self.client.send("", "   ", "# write no", "bye")
        self.assertEqual(self.client.file.read(), b"")

    def test_a_line_may_arrive_a_byte_at_a_time(self):
        for byte in "\ufeffwrite 21°C\r\n".encode():
            self.client.socket.sendall(bytes([byte]))
            time.sleep(0.002)
        self.assertEqual(self.client.reply(), "success")
        self.assertEqual(self.client.rows()[0], "21°C")

    def test_a_line_of_8192_bytes_runs_and_a_longer_one_gets_one_refusal(self):
        self.client.do("line 1 ".ljust(8192, "a"))
        for length in (8193, 100_000):
            self.assert_refused(self.client, "line 1 ".ljust(length, "b"), "8192")
        self.assertEqual(self.client.rows()[0], "a" * 40)

    def test_nothing_runs_after_bye(self):
        self.client.send("write before", "bye", "write after")
        self.assertEqual(self.client.file.read(), b"success\n")
        self.assertEqual(self.connect().rows()[0], "before")

    def test_replies_before_bye_arrive_though_much_follows_it(self):
        self.client.do("clear")
        self.client.send(*["help"] * 50, "bye", *["# padding" * 100] * 60)
        self.assertEqual(self.client.file.read().count(b"\nsuccess\n"), 50)

    def test_each_wrong_command_names_its_cause_and_changes_nothing(self):
        self.client.do("write kept", "goto 1 2", "cursor underline")
        before = self.client.do("dump pixels", "list")
        for command, cause in {
            "wirte x": "unknown command 'wirte'",
            "client_set -name x": "send hello first",
            "goto 1": "usage: goto COL ROW",
            "goto 1 2 3": "too many arguments",
            "goto 0 1": "column 0 is outside 1-40",
            "goto 41 1": "column 41 is outside 1-40",
            "goto 1 99999999999999999999": "is outside 1-4",
            "goto one 1": "'one'",
            "line 5 x": "row 5 is outside 1-4",
            "line -middle 1 x": "-center",
            'write "ok {nothing}"': "unknown glyph 'nothing'",
            'write "ok {open"': "}",
            'write "ok \\q"': "\\q",
            "defchar a 1 2 3": "3",
            "defchar a 04 0E 0E 0E 1G 00 04 00": "1G",
            "defchar a 4 14 14 14 31 0 4 0": "-dec",
            f"defchar a.b {BELL}": "glyph name",
            "bar 1 1 41 50": "width 41 is outside 1-40",
            "bar 1 1 10 101": "percent",
            "spark 1 1 2 10 20 x": "percent",
            "big 1 1 2 12a": "character 3",
            "big 1 4 2 1": "does not fit",
            "cursor blink": "underline",
            "backlight dim": "off",
            "ttl -1": "seconds",
            "screen new -priority urgent": "foreground",
            "screen new -duration": "needs a value",
            "pane new 35 1 10 1": "width 10 is outside 1-6",
            "pane new 1 1": "COL ROW WIDTH HEIGHT",
            "notify 0 x": "more than 0",
            "notify 5": "needs text",
            "commit": "begin",
            "dump text": "usage: dump [pixels]",
            "help wirte": "unknown command",
        }.items():
            with self.subTest(command):
                self.assert_refused(self.client, command, cause)
                self.assertEqual(self.client.do("dump pixels", "list"), before)

    def test_a_refusal_does_not_echo_control_characters(self):
        self.assertRegex(self.client.ask(b"\x1b[2J\x07\x9b%n%s"), r"^huh\? [ -~]+$")

    def test_help_gives_the_usage_of_every_command_it_lists(self):
        lines = self.client.do("help")
        self.assertIn("goto COL ROW", "\n".join(lines))
        for name in (line.split()[0] for line in lines):
            self.assertEqual(self.client.do(f"help {name}")[0].split()[0], name)


class SendersThatDoNotRead(SystemTest):
    COUNT = 2000

    def check_that_all_is_run(self, linger=None):
        self.start()
        script = "".join(f"line {n % 4 + 1} command number {n}\n" for n in range(self.COUNT))
        with socket.create_connection(self.daemon.address) as sender:
            if linger:
                sender.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, linger)
            sender.sendall(script.encode())
        client = self.connect()
        until(lambda: client.rows()[3] == f"command number {self.COUNT - 1}", "the last command")
        figures = client.stats()
        self.assertGreater(figures["commands"], self.COUNT)
        self.assertEqual(figures["commands_refused"], 0)

    def test_every_command_of_one_that_closes_takes_effect(self):
        self.check_that_all_is_run()

    def test_what_had_arrived_before_a_reset_takes_effect(self):
        self.COUNT = 200
        self.check_that_all_is_run(linger=struct.pack("ii", 1, 0))

    def test_a_file_copied_to_the_shell_s_socket_takes_effect(self):
        self.start()
        script = self.scratch() / "script"
        script.write_text("".join(f"pane p{n} 1 1 9 1\nwrite {n}\n" for n in range(1000)))
        run("bash", "-c", 'cat "$1" > "/dev/tcp/127.0.0.1/$2"', "-", script, self.daemon.port)
        client = self.connect()
        until(lambda: client.rows()[0] == "999", "the last pane")
        self.assertEqual(client.stats()["panes"], 1000)
