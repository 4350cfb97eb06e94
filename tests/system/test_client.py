"""lcdmux: direct commands, options, and ways to the server."""
import re
import socket

from client_harness import ClientTest, examples
from harness import BELL, BELL_ROWS, LCDMUX, SOURCE, free_port, has_ipv6, run, until


class Commands(ClientTest):
    def setUp(self):
        self.start()

    def test_the_examples_in_the_docs_run(self):
        result = run("sh", "-ec", examples("client.md", "sh")[0], env=self.environment())
        rows = [row[1:-1].strip() for row in result.stdout.splitlines()]
        self.assertEqual(rows[:3], ["Linux", "▒ Door open", 'C:\\new {x} "100%"'], result.stderr)
        self.assertRegex(rows[3], r"^\d\d:\d\d$")

    def test_text_stays_text(self):
        for text in ('"quoted"', "{bell} \\0 \\n \\", "--help", "-center", "# note", "  é 21°C"):
            self.succeed("line", 1, text)
            self.assertEqual(self.rows()[0], text)
        self.succeed("--at", "3,2", "write", "a", 'b"\r\nclear')
        self.assertEqual(self.rows(), ["  é 21°C", '  a b"', "clear", ""])

    def test_each_command_with_text_finds_where_it_starts(self):
        self.succeed("print", "{x}")
        self.succeed("line", "-right", 2, "-center", "{x}")
        self.assertEqual(self.rows()[:2], ["{x}", "-center {x}".rjust(40)])
        self.succeed("inverse", '"{x}"')
        self.succeed("big", 1, 1, 2, "-1")
        self.succeed("notify", 60, '"{x}"')
        self.assertIn('"{x}"', "".join(self.rows()))

    def test_markup_shows_a_glyph_that_was_pasted_on_several_lines(self):
        self.succeed("defchar", "mine", BELL.replace(" ", ",\n"))
        self.succeed("--markup", "write", '{mine}"\\n\\{')
        self.assertEqual(self.connect().cells()[0][0], BELL_ROWS)
        self.assertEqual(self.rows()[:2], ['▒"', "{"])

    def test_options_choose_the_place(self):
        self.succeed("--screen", "s", "--priority", "alert", "--duration", 2, "--pane", "p",
                     "--area", "5,2,10,2", "--ttl", 600, "--at", "2,2", "write", "here")
        self.assertEqual(self.rows(), ["", "", "     here", ""])
        listed = self.succeed("list")
        self.assertRegex(listed, "screen s .*priority=alert")
        self.assertIn("pane p screen=s column=5 row=2 width=10 height=2 ttl=600", listed)

    def test_a_refusal_gives_its_reason_and_stops_the_run(self):
        self.succeed("write", "kept")
        self.assert_fails(1, "lcdmux: row 5 is outside 1-4\n", "line", 5, "x")
        self.assert_fails(1, "unknown command 'wirte'", "wirte", "x")
        self.assert_fails(1, "column 41 is outside", "--at", "41,1", "clear")
        self.assertEqual(self.rows()[0], "kept")

    def test_wrong_arguments_are_named(self):
        for cause, *words in (("a command is needed",), ("'--bogus'", "--bogus", "clear"),
                              ("'-x'", "-xm", "clear"), ("--ttl needs a value", "--ttl"),
                              ("COL,ROW", "--at", "1", "clear"), ("more than 0", "-t0", "clear"),
                              ("--screen 'a\\x0Aclear'", "--screen", "a\nclear", "sync"),
                              ("needs --pane", "--area", "1,1,1,1", "clear"),
                              ("one word", "line", "", "1"), ("too long", "write", "x" * 9000),
                              ("backslash", "-m", "write", "\\"), ("FILE.png", "snapshot"),
                              ("port", "--server", "127.0.0.1:x", "clear")):
            with self.subTest(cause):
                self.assert_fails(2, cause, *words)

    def test_output_that_cannot_be_written_is_a_failure(self):
        for redirection in (">/dev/full", ">&-"):
            result = run("sh", "-c", "lcdmux dump " + redirection, env=self.environment())
            self.assertEqual(result.returncode, 2)
            self.assertIn("cannot be written", result.stderr)

    def complete(self, *words):
        script = ('. "$0"; COMP_WORDS=(lcdmux "$@"); COMP_CWORD=$#; _lcdmux; '
                  'echo "${COMPREPLY[@]}"')
        return run("bash", "-c", script, SOURCE / "client/lcdmux.bash", *words).stdout.split()

    def test_completion_follows_the_command_line(self):
        self.assertEqual(self.complete("-s", "host", ":", "1", "sn"), ["snapshot"])
        self.assertEqual(self.complete("--pane", "line", "dump", ""), ["pixels"])
        self.assertEqual(self.complete("write", "--"), [])

    def test_completion_and_manuals_know_every_command_and_option(self):
        commands = {line.split()[0] for line in self.succeed("help").splitlines()}
        self.assertEqual(commands - set(self.complete("")),
                         {"auth", "begin", "commit", "bye", "hello"})
        options = set(re.findall(r"--[a-z-]+", self.succeed("--help")))
        offered = self.complete("watch", "--") + self.complete("snapshot", "--")
        self.assertEqual(set(offered), options)
        manual = (SOURCE / "docs/man/lcdmux.1").read_text().replace("\\-", "-")
        self.assertEqual(set(re.findall(r"--[a-z-]+", manual)), options)


class Ways(ClientTest):
    def test_every_kind_of_address(self):
        port = free_port()
        servers = [f"127.0.0.1:{port}", self.scratch() / "socket"] + [f"[::1]:{port}"] * has_ipv6()
        self.start(port=port, server={"listen": servers})
        for number, server in enumerate(servers + [f"localhost:{port}"]):
            self.succeed("--server", server, "write", number, env={"LCDMUX_SERVER": "wrong:x"})
            self.assertEqual(self.rows()[0], str(number))

    def test_the_token_comes_from_a_file_or_the_environment(self):
        token = self.scratch() / "token"
        token.write_bytes("sesame\r\n".encode("utf-16"))
        self.start(server={"token_file": token})
        self.assert_fails(1, "token is needed", "clear")
        self.succeed("--token-file", token, "clear", env={"LCDMUX_TOKEN": "wrong"})
        self.succeed("clear", env={"LCDMUX_TOKEN_FILE": str(token)})
        self.succeed("clear", env={"LCDMUX_TOKEN": "sesame"})
        self.assert_fails(1, "wrong token", "--wait", "clear", env={"LCDMUX_TOKEN": "wrong"})
        for content, cause in (("", "no token"), ("a\nb", "one word"), ("x" * 257, "256 bytes")):
            token.write_text(content)
            self.assert_fails(2, cause, "--token-file", token, "clear")

    def test_an_absent_server_fails_unless_waited_for(self):
        self.start().stop()
        self.assert_fails(3, f"127.0.0.1:{self.daemon.port}: Connection refused", "watch")
        job = self.spawn(LCDMUX, "--wait", "write", "at last")
        until(lambda: "waiting" in job.errors())
        self.start(port=self.daemon.port)
        self.assertEqual(job.finish(), 0)
        self.assertEqual(self.rows()[0], "at last")

    def test_every_mode_times_out_on_a_silent_server(self):
        self.start()
        with socket.create_server(("127.0.0.1", 0)) as silent:
            server = "127.0.0.1:%d" % silent.getsockname()[1]
            for mode in (["clear"], ["send"], ["tail"], ["watch"], ["snapshot", "-"]):
                self.assert_fails(3, "timed out", "-s", server, "-t", 0.05, *mode, input="clear\n")
