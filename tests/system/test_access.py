"""Who may connect, who needs the token, and what reaches the log."""
import ctypes
import os
import pwd
import signal
import unittest

from harness import SystemTest, free_port, has_ipv6, run, until

TOKEN = "correct-horse-battery"


class Allow(SystemTest):
    def assert_turned_away(self, client):
        self.assertIn(b"not in the server's allow list", client.file.read())

    def test_only_the_listed_networks_may_connect(self):
        self.start(server={"allow": "127.0.0.1, 127.0.1.64/26"})
        for source in ("127.0.0.1", "127.0.1.64", "127.0.1.127"):
            self.connect(source=source).do("sync")
        for source in ("127.0.0.2", "127.0.1.63", "127.0.1.128"):
            self.assert_turned_away(self.connect(source=source))

    def test_a_mapped_network_is_the_same_as_its_ipv4_form(self):
        self.start(server={"allow": "::ffff:127.0.2.0/120"})
        self.connect(source="127.0.2.9").do("sync")
        self.assert_turned_away(self.connect(source="127.0.3.9"))

    @unittest.skipUnless(has_ipv6(), "loopback has no IPv6 address")
    def test_ipv6_is_allowed_apart_from_ipv4(self):
        port = free_port()
        self.start(server={"listen": [f"127.0.0.1:{port}", f"[::1]:{port}"], "allow": "::1"})
        self.connect(("::1", port)).do("sync")
        self.assert_turned_away(self.connect(("127.0.0.1", port)))

    def test_a_reload_closes_the_clients_that_are_no_longer_allowed(self):
        self.start()
        stays, goes = self.connect(), self.connect(source="127.0.0.2")
        goes.do("sync")
        self.daemon.configure(server={"allow": "127.0.0.1"})
        self.daemon.process.send_signal(signal.SIGHUP)
        self.assertEqual(goes.file.read(), b"")
        stays.do("sync")

    def test_a_reload_that_sets_a_token_closes_those_who_would_get_events_without_it(self):
        self.start()
        idle, watcher, lcdproc = self.connect(), self.connect(), self.connect()
        watcher.do("watch")
        lcdproc.ask("hello")
        token_file = self.scratch() / "token"
        token_file.write_text(TOKEN)
        self.daemon.configure(server={"token_file": token_file})
        self.daemon.process.send_signal(signal.SIGHUP)
        for client in watcher, lcdproc:
            self.assertRaises(EOFError, client.reply)
        self.assert_refused(idle, "dump", "a token is needed")
        idle.do(f"auth {TOKEN}", "dump")


@unittest.skipIf(run("unshare", "--user", "--net", "true").returncode, "no network namespaces")
class Exposure(SystemTest):
    """The daemon listens on all addresses here, so it gets a network that has none."""

    def log_with(self, **server):
        new_user_and_network = 0x10000000 | 0x40000000

        def isolate():
            assert ctypes.CDLL(None).unshare(new_user_and_network) == 0

        return self.start(server={"listen": "0.0.0.0:13666", **server},
                          popen={"preexec_fn": isolate}).log()

    def test_listening_beyond_loopback_warns_unless_allow_or_a_token_is_set(self):
        token_file = self.scratch() / "token"
        token_file.write_text(TOKEN)
        self.assertRegex(self.log_with(), "warning.*0.0.0.0:13666.*allow")
        self.assertNotIn("warning", self.log_with(allow="127.0.0.1"))
        self.assertNotIn("warning", self.log_with(token_file=token_file))


class Token(SystemTest):
    def setUp(self):
        self.token_file = self.scratch() / "token"
        self.token_file.write_text(TOKEN + "\n")
        self.start(server={"token_file": self.token_file, "token_exempt": "127.0.0.9"})

    def reload(self, token):
        self.token_file.write_text(token)
        self.daemon.process.send_signal(signal.SIGHUP)
        until(lambda: "reloaded" in self.daemon.log(), "the reload")

    def test_a_new_token_closes_those_who_gave_the_old_one(self):
        sender, watcher, exempt = self.connect(), self.connect(), self.connect(source="127.0.0.9")
        sender.do(f"auth {TOKEN}", "begin", "write late")
        watcher.do(f"auth {TOKEN}", "watch")
        exempt.do(f"auth {TOKEN}")
        self.reload("another")
        for client in sender, watcher:
            self.assertRaises(EOFError, client.reply)
        self.assertEqual(exempt.rows()[0], "lcdmux")
        self.connect().do("auth another", "sync")

    def test_the_old_token_is_lost_also_while_its_answer_is_delayed(self):
        exempt = self.connect(source="127.0.0.9")
        for _ in range(19):
            self.connect().send("auth guess")
        until(lambda: exempt.stats()["wrong_tokens"] == 19, "the delay to grow")
        waiting = self.connect()
        waiting.send("bogus", f"auth {TOKEN}", "dump")
        self.assertIn("a token is needed", waiting.reply())
        self.reload("another")
        self.assertRaises(EOFError, waiting.reply)

    def test_a_reload_with_the_same_token_closes_nobody(self):
        client = self.connect()
        client.do(f"auth {TOKEN}", "watch")
        self.reload(TOKEN)
        client.do("sync")

    def test_nothing_works_before_auth(self):
        client = self.connect()
        for command in ("write x", "dump", "hello", "help", "watch", "stats", "press Enter", "?"):
            self.assert_refused(client, command, "send auth TOKEN first")
        client.do(f"auth {TOKEN}")
        self.assertEqual(client.rows()[0], "lcdmux")

    def test_a_token_that_is_nearly_right_is_wrong(self):
        guesses = (TOKEN[:-1], TOKEN + "x", TOKEN.upper(), TOKEN.ljust(300, "x"))
        clients = [self.connect(source=f"127.0.0.{n + 1}") for n in range(len(guesses))]
        for client, guess in zip(clients, guesses):
            client.send(f"auth {guess}", "sync")
        for client in clients:
            self.assertEqual(client.reply(), "huh? wrong token")
            self.assertIn("a token is needed", client.reply())
        self.assertNotIn(TOKEN[:-1], self.daemon.log())

    def test_guessing_on_many_connections_is_stopped_for_that_address_alone(self):
        owner = self.connect(source="127.0.0.2")
        owner.do(f"auth {TOKEN}")
        guessers = [self.connect() for _ in range(60)]
        for guesser in guessers:
            guesser.send("auth guess")
        until(lambda: owner.stats()["commands_refused"] >= 10, "guesses to be refused")
        self.assertLess(owner.stats()["wrong_tokens"], len(guessers))
        self.connect(source="127.0.0.3").do(f"auth {TOKEN}")

    def test_an_exempt_network_needs_none(self):
        self.assertTrue(self.connect(source="127.0.0.9").ask("hello").startswith("connect "))


class Browsers(SystemTest):
    def test_a_request_is_closed_before_its_body_runs(self):
        self.start()
        for first_line in (b"POST / HTTP/1.1", b"GET /x HTTP/1.0", b"REPORT /x HTTP/1.1",
                           b"\r\nPOST / HTTP/1.1", b"POST /" + b"x" * 9000 + b" HTTP/1.1",
                           b"\x16\x03\x01\x02"):
            with self.subTest(first_line[:20]):
                browser = self.connect()
                browser.send(first_line + b"\r\nHost: localhost\r\n\r\nwrite posted")
                self.assertEqual(browser.file.read(), b"")
        self.assertEqual(self.connect().rows()[0], "lcdmux")

    def test_text_that_mentions_http_is_shown(self):
        self.start()
        client = self.connect()
        client.do("write / HTTP/1.1")
        self.assertEqual(client.rows()[0], "/ HTTP/1.1")


class Log(SystemTest):
    def test_a_client_s_text_is_escaped_and_its_messages_are_limited(self):
        self.start()
        before = self.daemon.log()
        for _ in range(100):
            client = self.connect()
            client.send(b"GET \x1b[2J\xc2\x9b\x07 %n%s HTTP/1.1")
            client.file.read()
        lines = self.daemon.log().removeprefix(before).splitlines()
        self.assertTrue(10 <= len(lines) <= 33, lines)  # Ten in each ten seconds.
        self.assertIn("%n%s", lines[0])
        self.assertRegex("".join(lines), r"^[ -~]+$")


@unittest.skipUnless(os.geteuid() == 0, "only root can become another user")
class User(SystemTest):
    def test_every_thread_becomes_the_user(self):
        self.start(server={"user": "nobody"})
        self.connect().do("write x", "sync")
        nobody = pwd.getpwnam("nobody")
        self.assertEqual(set(self.daemon.status("Uid")), {str(nobody.pw_uid)})
        self.assertEqual(set(self.daemon.status("Gid")), {str(nobody.pw_gid)})

    def test_an_unknown_user_stops_the_start(self):
        with self.assertRaisesRegex(AssertionError, "there is no user 'no-such-user'"):
            self.start(server={"user": "no-such-user"})
