"""What each route of the web page answers."""
import re
import socket

from harness import BELL, PATIENCE, SOURCE, until
from standin import HardwareTest
from webharness import WebTest, next_line


def next_reply(response):
    while (line := next_line(response)).startswith("frame "):
        pass
    return line


class Serving(WebTest):
    def test_logs_its_address_before_it_is_ready(self):
        self.assertRegex(self.start().log(), f"(?s){re.escape(self.url)}.* ready ")

    def test_is_off_unless_asked_for(self):
        self.assertNotIn("web page", self.start(web={"listen": "off"}).log())
        self.assertRaises(ConnectionRefusedError, self.raw)

    def test_a_taken_port_stops_the_start(self):
        with socket.create_server(("127.0.0.1", 0)) as taken:
            with self.assertRaisesRegex(AssertionError, "cannot listen on .* in use"):
                self.start(web={"listen": "{}:{}".format(*taken.getsockname())})

    def test_serves_on_a_unix_socket(self):
        path = self.scratch() / "web"
        self.start(web={"listen": path})
        client = self.connect(path)
        client.send("GET /health HTTP/1.0", "")
        self.assertRegex(client.file.read(), rb"(?s)^HTTP/1.0 200 .*\r\n\r\nok\n$")

    def test_sleeps_while_a_viewer_sees_no_change(self):
        self.start(display={"refresh": 0})
        self.watch()
        until(self.daemon.is_asleep, "the daemon to sleep")

    def test_every_file_of_the_page_is_built_in(self):
        self.start()
        folder = SOURCE / "daemon/web/page"
        for path in folder.iterdir():
            self.assertEqual(self.fetch("/" + path.name).text, path.read_text())
        page = self.fetch("/?any")
        self.assertEqual(page.text, (folder / "index.html").read_text())
        self.assertEqual(page.headers["Content-Type"], "text/html; charset=utf-8")
        self.assertRegex(page.headers["Content-Security-Policy"], "^default-src 'none'")
        self.assertNotIn("unsafe", page.headers["Content-Security-Policy"])

    def test_wrong_paths_and_methods(self):
        self.start()
        self.assert_reply(self.fetch("/../web.c"), 404, "nothing at '/../web.c'")
        self.assert_reply(self.fetch("/commands"), 405, "takes POST")
        self.assertEqual(self.fetch("/health", "x").headers["Allow"], "GET, HEAD")

    def test_requests_may_be_pipelined_and_head_has_no_body(self):
        self.start()
        connection = self.raw(b"HEAD / HTTP/1.1\r\n\r\n"
                              b"POST /commands HTTP/1.1\r\nContent-Length: 4\r\n\r\nsync"
                              b"GET /health HTTP/1.1\r\nConnection: close\r\n\r\n")
        with connection.makefile("rb") as file:
            replies = file.read().split(b"HTTP/1.1 200 OK\r\n")[1:]
        self.assertEqual([reply.partition(b"\r\n\r\n")[2] for reply in replies],
                         [b"", b"8\r\nsuccess\n\r\n0\r\n\r\n", b"ok\n"])


class Commands(WebTest):
    def test_a_request_is_one_client(self):
        self.start(display={"size": "8x2"})
        reply = self.fetch("/commands", "goto 3 2\r\nwrite 21°C\ngoto 1 5\ndump")
        self.assertEqual(reply.text.splitlines(), [
            "success", "success", "huh? row 5 is outside 1-2", "|        |", "|  21°C  |",
            "success"])
        self.assertEqual(self.fetch("/commands", "write a").text, "success\n")
        self.assertEqual(self.fetch("/commands", "").text, "")
        self.assertEqual(self.connect().rows(), ["a", "  21°C"])

    def test_no_reply_of_a_long_answer_is_lost(self):
        self.start()
        one = self.fetch("/commands", "glyphs").text
        self.assertGreater(300 * len(one), 256 << 10)
        self.assertEqual(self.fetch("/commands", "glyphs\n" * 300).text, one * 300)

    def test_http_1_0_gets_its_replies_unchunked(self):
        self.start()
        connection = self.raw(b"POST /commands HTTP/1.0\r\nConnection: keep-alive\r\n"
                              b"Content-Length: 4\r\n\r\nsync")
        with connection.makefile("rb") as file:
            head, _, body = file.read().partition(b"\r\n\r\n")
        self.assertNotIn(b"Content-Length", head)
        self.assertEqual(body, b"success\n")

    def test_a_session_keeps_its_pane_and_cursor(self):
        self.start()
        stream = self.watch("?session=mine")
        for command in "pane side 11 2 10 1", "goto 3 1", "write here":
            self.assertEqual(self.fetch("/commands?session=mine", command).status, 204)
            self.assertEqual(next_reply(stream), "success")
        client = self.connect()
        self.assertEqual(client.rows()[1], " " * 12 + "here")
        self.assertIn(f"client {stream.headers['Lcdmux-Client']} ", "\n".join(client.do("list")))

    def test_a_session_ends_with_bye(self):
        self.start()
        stream = self.watch("?session=mine")
        self.assert_reply(self.fetch("/watch?session=mine"), 409, "in use")
        self.assert_reply(self.fetch("/watch?session=a.b"), 400, "session name")
        self.fetch("/commands?session=mine", "bye")
        self.assertEqual(next_reply(stream), "")
        self.assert_reply(self.fetch("/commands?session=mine", "sync"), 404, "no session 'mine'")

    def test_a_viewer_that_leaves_is_forgotten(self):
        self.start()
        client = self.connect()
        viewer = self.raw(b"GET /watch HTTP/1.1\r\n\r\n")
        until(lambda: client.stats()["clients"] == 2)
        viewer.close()
        until(lambda: client.stats()["clients"] == 1)

    def test_a_stalled_viewer_skips_frames_and_then_gets_the_newest(self):
        self.start(display={"size": "80x4"})
        viewer = socket.socket()
        self.addCleanup(viewer.close)
        viewer.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        viewer.settimeout(PATIENCE)
        viewer.connect(self.web_address)
        viewer.sendall(b"GET /watch HTTP/1.0\r\n\r\n")
        client = self.connect()
        for number in range(300):
            client.do(f"line 1 {number}", "sync")
        self.assertLess(client.stats()["queued_reply_bytes"], 4096)
        with viewer.makefile("rb") as file:
            seen = next(count for count, line in enumerate(file) if b"text=|299 " in line)
        self.assertLess(seen, 150)


class Glyphs(WebTest):
    def test_reads_rows_as_defchar_does(self):
        self.start()
        for query, text, rows in [
                ("", "byte b[8] = {0x04,0x0E,0x0E,0x0E,0x1F,0x00,0x04};", BELL),
                ("", BELL + "\n", BELL),
                ("", "data:  # bell\r\n" + "".join(f"  - 0x{row}\r\n" for row in BELL.split()),
                 BELL),
                ("", "{4,14,14,14,31,0,4,0}", BELL),
                ("?base=dec", "4,14,14,14,31,0,4,0", BELL),
                ("?base=hex&font=5x10", BELL + " 01 02", BELL + " 01 02 00")]:
            self.assertEqual(self.fetch("/glyph" + query, text)[:2], (200, rows + "\n"))

    def test_names_what_is_wrong(self):
        self.start()
        self.assert_reply(self.fetch("/glyph", ""), 400, "7 or 8 rows, not 0")
        self.assert_reply(self.fetch("/glyph", "4 14 14 14 31 0 4"), 400, "look decimal")
        self.assert_reply(self.fetch("/glyph?font=6x8", BELL), 400, "5x10")


class Monitoring(WebTest, HardwareTest):
    def test_metrics_are_the_figures_and_hold_no_text_of_a_client(self):
        self.start()
        client = self.connect()
        client.do("write intruder")
        client.ask("hello")
        client.ask('client_set -name {intruder"}')
        names = set(client.stats())
        reply = self.fetch("/metrics")
        self.assertIn("version=0.0.4", reply.headers["Content-Type"])
        self.assertNotIn("intruder", reply.text)
        family = r'# HELP (lcdmux_\w+) .+\n# TYPE \1 (\w+)\n\1(?:\{version="[\d.]+"\})? (\d+)\n'
        self.assertEqual(re.sub(family, "", reply.text), "")
        metrics = {name: (kind, int(value)) for name, kind, value in re.findall(family, reply.text)}
        self.assertEqual({name.removeprefix("lcdmux_").removesuffix("_total") for name in metrics},
                         names | {"build_info"})
        self.assertEqual(metrics["lcdmux_columns"], ("gauge", 40))
        self.assertEqual(metrics["lcdmux_commands_total"], ("counter", 4))

    def test_health_follows_the_display(self):
        module = self.wire(16, 2, "pcf8574")
        client = self.serve(module)
        client.do("sync")
        self.assert_reply(self.fetch("/health"), 200, "ok")
        module.settings.is_unplugged = True
        client.do("write x")
        self.assert_refused(client, "sync", "unreachable")
        self.assert_reply(self.fetch("/health"), 503, "the display is unreachable: ")
        module.settings.is_unplugged = False
        until(lambda: self.fetch("/health").status == 200)
