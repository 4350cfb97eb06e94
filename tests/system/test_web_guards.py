"""Who may use the web page, and how much of it."""
import contextlib
import http.client
import os
import random
import resource
import select
import signal
import socket

from harness import until
from webharness import WebTest, next_line

CONNECTIONS_MAX, SESSIONS_MAX, BODY_SIZE_MAX = 128, 64, 64 << 10
DATA_ROUTES = {"/commands": "write x", "/glyph": "", "/watch": None, "/metrics": None,
               "/health": None}


def bearer(token):
    return {"Authorization": "Bearer " + token}


def read_to_the_end(connection):
    received = b""
    with contextlib.suppress(ConnectionResetError):
        while piece := connection.recv(65536):
            received += piece
    return received


class Access(WebTest):
    def reload(self, **server):
        self.daemon.configure(server=server, web=self.web)
        self.daemon.process.send_signal(signal.SIGHUP)
        until(lambda: "reloaded" in self.daemon.log())

    def test_an_address_outside_allow_is_closed_unread(self):
        self.start(server={"allow": "127.0.0.2"})
        self.assertRegex(read_to_the_end(self.raw()), rb"(?s)^HTTP/1.1 403 .*allow list\n$")
        self.assertEqual(self.fetch("/", source="127.0.0.2").status, 200)

    def test_all_but_the_page_itself_needs_the_token(self):
        self.start(server={"token_file": self.token_file("secret"), "token_exempt": "127.0.0.2"})
        self.assertEqual(self.fetch("/").status, 200)
        for path, body in DATA_ROUTES.items():
            self.assert_reply(self.fetch(path, body), 401, "a token is needed")
        self.assertEqual(self.fetch("/commands", "sync", bearer("secret")).text, "success\n")
        self.assertEqual(self.fetch("/commands", "sync", source="127.0.0.2").text, "success\n")

    def test_each_request_of_a_connection_needs_it(self):
        self.start(server={"token_file": self.token_file("secret")})
        connection = self.begin("/health", headers=bearer("secret"))
        self.assertEqual(connection.getresponse().read(), b"ok\n")
        connection.request("GET", "/health")
        self.assertEqual(connection.getresponse().status, 401)

    def test_wrong_tokens_are_answered_late_and_then_not_checked(self):
        self.start(server={"token_file": self.token_file("secret"), "token_exempt": "127.0.0.2"})
        client = self.connect(source="127.0.0.2")
        guess = b"GET /health HTTP/1.1\r\nAuthorization: Bearer guess\r\nConnection: close\r\n\r\n"
        guesses = [self.raw(guess + b"more, while the answer waits") for _ in range(60)]
        self.assertRegex(read_to_the_end(guesses[0]), rb"(?s)^HTTP/1.1 401 .*wrong token\n$")
        self.assertTrue(any(b" 429 " in read_to_the_end(late) for late in reversed(guesses[50:])))
        answered, _, _ = select.select(guesses, [], [], 0)
        self.assertLess(len(answered), len(guesses))
        self.assertIn(client.stats()["wrong_tokens"], range(21, 60))

    def test_a_reload_closes_viewers_that_are_no_longer_allowed(self):
        self.start()
        stranger, friend = self.watch(), self.watch("?session=a", source="127.0.0.2")
        self.reload(allow="127.0.0.2")
        self.assertRaises(http.client.IncompleteRead, stranger.read)
        self.fetch("/commands?session=a", "write x", source="127.0.0.2")
        self.assertRegex(next_line(friend), "^(success|frame)")

    def test_a_reload_closes_viewers_that_now_need_a_token(self):
        self.start()
        viewer = self.watch()
        self.reload(token_file=self.token_file("secret"))
        self.assertRaises(http.client.IncompleteRead, viewer.read)

    def test_a_new_token_closes_viewers_that_gave_the_old_one(self):
        self.start(server={"token_file": self.token_file("old")})
        viewer = self.watch("?session=a", headers=bearer("old"))
        self.reload(token_file=self.token_file("new"))
        self.assertRaises(http.client.IncompleteRead, viewer.read)
        self.assertEqual(self.fetch("/health", headers=bearer("old")).status, 401)
        self.watch("?session=a", headers=bearer("new"))


class OtherSites(WebTest):
    def test_only_the_names_of_this_server_are_served(self):
        self.start(web={"host": "panel.example"})
        for host in ("localhost:8080", "[::1]:1", "192.0.2.7", "Panel.Example:443",
                     socket.gethostname(), socket.gethostname() + ".local"):
            self.assertEqual(self.fetch("/health", headers={"Host": host}).status, 200, host)
        for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example", "80",
                     socket.gethostname() + ".other.example", "localhost/", "a@localhost"):
            for path in "/", "/health":
                self.assert_reply(self.fetch(path, headers={"Host": host}), 403, "host in [web]")

    def test_another_origin_changes_and_sees_nothing(self):
        self.start()
        client = self.connect()
        own = self.url.rstrip("/")
        for headers in ({"Origin": "http://other.example"}, {"Origin": "null"},
                        {"Origin": "http://127.0.0.1:1"}, {"Origin": own + ".other.example"},
                        {"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}):
            for path, body in DATA_ROUTES.items():
                self.assert_reply(self.fetch(path, body, headers), 403, "refused")
        self.assertEqual(client.stats()["commands"], 1)
        self.assertEqual(self.fetch("/commands", "sync", {"Origin": own}).text, "success\n")
        self.assertEqual(self.fetch("/", headers={"Sec-Fetch-Site": "cross-site"}).status, 200)


class Limits(WebTest):
    def test_sizes(self):
        self.start()
        longest = "\n" * (BODY_SIZE_MAX - 4) + "sync"
        self.assertEqual(self.fetch("/commands", longest).text, "success\n")
        too_long = b"POST /commands HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % (BODY_SIZE_MAX + 1)
        self.assertRegex(read_to_the_end(self.raw(too_long)), b"^HTTP/1.1 413 ")
        self.assertIn(self.fetch("/", headers={"Filler": "x" * 17000}).status, (400, 413))

    def test_input_that_is_never_parsed_does_not_pile_up(self):
        self.start()
        for start in (b"GET /watch HTTP/1.1\r\n\r\n",
                      b"POST /commands HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"):
            with self.assertRaises(ConnectionError):
                self.raw(start).sendall(b"0" * (32 << 20))
        self.assertEqual(self.fetch("/health").status, 200)

    def test_a_session_that_is_not_read_takes_no_more_commands(self):
        self.start()
        self.watch("?session=a")
        commands = "glyphs\n" * 9000
        statuses = [self.fetch("/commands?session=a", commands).status for _ in range(3)]
        self.assertEqual((statuses[0], statuses[-1]), (204, 429))

    def test_a_request_that_never_ends_is_closed_but_a_viewer_stays(self):
        self.start()
        viewer = self.watch()
        for connection in self.raw(), self.raw(b"GET / HTTP/1.1\r\nHost: local"):
            self.assertEqual(read_to_the_end(connection), b"")
        self.connect().do("write x")
        self.assertRegex(next_line(viewer), "^frame ")

    def test_idle_connections_give_way_and_viewers_do_not(self):
        self.start()
        viewers = [self.watch() for _ in range(SESSIONS_MAX)]
        self.assert_reply(self.fetch("/watch"), 503, f"limit of {SESSIONS_MAX}")
        descriptors = f"/proc/{self.daemon.process.pid}/fd"
        before = len(os.listdir(descriptors))
        for _ in range(2 * CONNECTIONS_MAX):
            self.raw()
        self.assertEqual(self.fetch("/health").status, 200)
        self.assertLessEqual(len(os.listdir(descriptors)),
                             before + CONNECTIONS_MAX - SESSIONS_MAX)
        self.connect().do("write x")
        for viewer in viewers:
            self.assertRegex(next_line(viewer), "^frame ")

    def test_running_out_of_descriptors_neither_spins_nor_exits(self):
        self.start(popen={"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE,
                                                                   (32, 32))})
        client = self.connect()
        client.do("sync")
        hogs = [self.raw(b"GET /watch HTTP/1.1\r\n\r\n") for _ in range(40)]
        until(lambda: len(os.listdir(f"/proc/{self.daemon.process.pid}/fd")) == 32)
        until(lambda: self.daemon.is_asleep(0.03), "the daemon to rest")
        until(lambda: "limit of open files; web clients must wait" in self.daemon.log(), "the log")
        client.do("write still here")
        for hog in hogs:
            hog.close()
        self.assertEqual(self.fetch("/health").status, 200)

    def test_requests_that_break_off_anywhere_leave_nothing_behind(self):
        self.start(server={"token_file": self.token_file("secret")})
        client = self.connect()
        client.do("auth secret")
        rest = b" HTTP/1.%d\r\nAuthorization: Bearer secret\r\n%sContent-Length: %d\r\n\r\n%s"
        starts = [b"GET /", b"GET /watch?session=a", b"POST /commands", b"POST /commands?session=a",
                  b"POST /glyph", b"HEAD /metrics", b"GET *", b"PUT http://localhost", b"\0"]
        extras = [b"", b"Connection: close\r\n", b"Expect: 100-continue\r\n"]
        bodies = [b"", b"bye", b"hello\nsleep 1\n", b"glyphs\n" * 99, b"watch\nprint x\nsync\n"]
        chance = random.Random(1)

        def request():
            body = chance.choice(bodies)
            return chance.choice(starts) + rest % (chance.randrange(2), chance.choice(extras),
                                                   len(body), body)

        connections = []
        for _ in range(300):
            requests = request() + request()
            connections.append(self.raw(requests[:chance.randrange(2 * len(requests))]))
            if len(connections) > 4:
                client.do("sync")
                connections.pop(chance.randrange(5)).close()
        for connection in connections:
            connection.close()
        until(lambda: client.stats()["clients"] == 1, "the web's clients to go")
        self.assertEqual(client.stats()["queued_reply_bytes"], 0)
