"""The daemon as a process: its sockets, its signals and its sleep."""
import contextlib
import os
import pty
import signal
import socket
import subprocess
import termios
import unittest

from harness import LCDMUX, LCDMUXD, PATIENCE, SystemTest, free_port, has_ipv6, run, until


class Sockets(SystemTest):
    def test_clients_on_tcp_and_on_a_unix_socket_share_the_display(self):
        path, port = self.scratch() / "socket", free_port()
        self.start(port=port, server={"listen": [f"127.0.0.1:{port}", path]})
        self.connect(path).do("write through a path")
        self.assertEqual(self.connect().rows()[0], "through a path")
        self.daemon.stop()
        self.assertFalse(path.exists())

    @unittest.skipUnless(has_ipv6(), "loopback has no IPv6 address")
    def test_localhost_is_served_on_both_families_without_a_warning(self):
        port = free_port()
        self.start(server={"listen": f"localhost:{port}"})
        self.connect(("::1", port)).do("write six")
        self.assertEqual(self.connect(("127.0.0.1", port)).rows()[0], "six")
        self.assertNotIn("warning", self.daemon.log())

    def test_a_port_or_path_in_use_is_named(self):
        path, port = self.scratch() / "socket", free_port()
        self.start(server={"listen": [f"127.0.0.1:{port}", path]})
        for address in (f"127.0.0.1:{port}", path):
            with self.assertRaisesRegex(AssertionError, f"(?s)exited.*listen on {address}.*in use"):
                self.start(server={"listen": address})
        self.connect(path).do("sync")

    def test_the_socket_of_a_daemon_that_died_is_replaced(self):
        path = self.scratch() / "socket"
        with socket.socket(socket.AF_UNIX) as dead:
            dead.bind(str(path))
        self.start(server={"listen": path})
        self.connect(path).do("sync")

    def test_a_file_that_is_no_socket_is_left_alone(self):
        path = self.scratch() / "notes"
        path.write_text("precious")
        with self.assertRaisesRegex(AssertionError, f"(?s)exited.*listen on {path}"):
            self.start(server={"listen": path})
        self.assertEqual(path.read_text(), "precious")

    def test_the_kernel_is_asked_to_probe_a_silent_peer(self):
        self.start()
        client = self.connect()
        client.do("sync")
        ports = (f":{self.daemon.port:04X}", f":{client.socket.getsockname()[1]:04X}")

        def runs_the_keepalive_timer():
            with open("/proc/net/tcp") as table:
                return any((row[1][-5:], row[2][-5:]) == ports and row[5].startswith("02:")
                           for row in map(str.split, table))

        until(runs_the_keepalive_timer, "the timer")


class Signals(SystemTest):
    def test_term_and_int_end_it_cleanly_with_clients_in_every_state(self):
        for number in (signal.SIGTERM, signal.SIGINT):
            self.start()
            clients = [self.connect() for _ in range(4)]
            clients[0].do("begin", "write x")
            clients[1].do("watch", "notify 60 x")
            clients[2].ask("hello")
            clients[3].socket.sendall(b"write half a li")
            self.daemon.process.send_signal(number)
            self.assertEqual(self.daemon.process.wait(20), 0, self.daemon.log())


class FullLog(SystemTest):
    """Nobody reads standard error until the daemon has had more to say than there was room for."""

    def serve_with_full(self, reader, writer):
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        os.set_blocking(reader, False)
        os.set_blocking(writer, False)
        for size in 4096, 1:
            with contextlib.suppress(BlockingIOError):
                while True:
                    os.write(writer, b"." * size)
        os.set_blocking(writer, True)
        address = ("127.0.0.1", free_port())
        daemon = subprocess.Popen([LCDMUXD, "--listen", "%s:%d" % address], stderr=writer)
        self.addCleanup(daemon.wait)
        self.addCleanup(daemon.kill)

        def connect():
            with contextlib.suppress(ConnectionRefusedError):
                return self.connect(address)

        until(connect, "the daemon to listen").do("write alive", "sync")
        self.assertTrue(os.get_blocking(writer), "it changed the flags that other writers share")
        return daemon

    def assert_counts_what_it_dropped(self, reader, writer):
        daemon = self.serve_with_full(reader, writer)
        log = bytearray()

        def read():
            with contextlib.suppress(BlockingIOError):
                while True:
                    log.extend(os.read(reader, 1 << 16))
            return log

        read()
        daemon.send_signal(signal.SIGHUP)
        until(lambda: b"reloaded" in read(), "the log to go on")
        self.assertIn(b"log lines dropped while standard error was full: 2", log)
        daemon.terminate()
        self.assertEqual(daemon.wait(PATIENCE), 0)

    def test_a_pipe(self):
        self.assert_counts_what_it_dropped(*os.pipe())

    def test_a_socket_as_the_journal_s(self):
        self.assert_counts_what_it_dropped(*(end.detach() for end in socket.socketpair()))

    def test_a_terminal_stopped_with_ctrl_s(self):
        reader, writer = pty.openpty()
        termios.tcflow(writer, termios.TCOOFF)
        self.serve_with_full(reader, writer)


class Idle(SystemTest):
    def test_without_refresh_it_never_wakes_though_clients_are_connected(self):
        self.start(display={"refresh": 0})
        self.connect().do("watch")
        self.connect().do("line -scroll 1 fits", "cursor block", "animate unseen 10 bell heart",
                          "screen other -priority background", "line -scroll 1 " + "long" * 20,
                          "sync")
        until(self.daemon.is_asleep, "the daemon to settle")
        self.assertTrue(self.daemon.is_asleep(seconds=2))

    def test_with_refresh_it_does(self):
        self.start(display={"refresh": 0.1})
        client = self.connect()
        until(lambda: client.stats()["repairs"] > 1, "a second repair")
        self.assertFalse(self.daemon.is_asleep(seconds=1))


class Hardening(SystemTest):
    def test_the_programs_are_built_as_the_security_page_says(self):
        for program in LCDMUXD, LCDMUX:
            elf = run("readelf", "--wide", "--segments", "--dynamic", "--dyn-syms", program).stdout
            for mark in ("Flags:.* NOW.* PIE", "GNU_RELRO", "GNU_STACK.* RW ", "__stack_chk_fail"):
                self.assertRegex(elf, mark, program)
