"""What stops the daemon from starting, what does not, and what it tells its service manager."""
import os
import signal
import socket
import struct

from harness import LCDMUXD, PATIENCE, SystemTest, free_port, has_ipv6, run, until
from isolation import IsolatedTest
from peers import LCDd
from standin import HardwareTest

EX_CONFIG = 78


class TakenPort(HardwareTest):
    def refusal(self, port):
        result = run(LCDMUXD, "--listen", f"127.0.0.1:{port}")
        self.assertEqual(result.returncode, 1)
        return result.stderr

    def test_its_holder_is_named(self):
        lcdd = LCDd()
        self.addCleanup(lcdd.stop)
        self.assertIn("LCDd has the port", self.refusal(lcdd.port))
        self.assertIn("another lcdmuxd has the port", self.refusal(self.start().port))
        with socket.create_server(("127.0.0.1", 0)) as silent:
            self.assertIn("stop the program that has", self.refusal(silent.getsockname()[1]))

    def test_the_display_is_neither_opened_nor_written_to(self):
        taken = {"listen": f"127.0.0.1:{self.start().port}"}
        module = self.wire(16, 2, "pcf8574")
        for section in "server", "web":
            self.assert_no_start(module, "in use", **{section: taken})
            self.assert_no_start(module, "in use", **{section: taken}, i2c={"device": "/absent"})
        self.assertFalse(any(bytes(module.counters)))


class LateAddresses(IsolatedTest):
    def ask(self, host, port, text):
        return self.inside("nc", "-w", PATIENCE, host, port, input=text)

    def test_an_address_is_served_once_the_machine_has_it(self):
        late = {"192.0.2.7": "192.0.2.7:13666"}
        if has_ipv6():
            late["2001:db8::7"] = "[2001:db8::7]:13666"
        client = self.start_isolated(late.values(), web={"listen": "192.0.2.7:13680"})
        client.do("sync")
        for number, (host, address) in enumerate(late.items()):
            self.assertIn(f"does not have the address of {address} yet", self.daemon.log())
            self.plug_in(f"wg{number}", host)
            self.assertRegex(self.ask(host, 13666, "sync\nbye\n"), "^success\n")
        self.assertIn(" 200 ", self.ask("192.0.2.7", 13680, "GET /health HTTP/1.0\r\n\r\n"))

    def test_a_name_is_served_once_it_is_found(self):
        self.start_isolated(["panel.test:13666", "never.test:13666"]).do("sync")
        self.assertIn("cannot listen on panel.test:13666 yet", self.daemon.log())
        self.assertNotIn("listening on panel.test", self.daemon.log())
        self.hosts.write_text("127.0.0.5 panel.test\n")
        until(lambda: "listening on panel.test:13666" in self.daemon.log(), "the name")
        self.assertRegex(self.ask("127.0.0.5", 13666, "sync\nbye\n"), "^success\n")


class LateKeys(SystemTest):
    def test_an_absent_device_is_taken_up_when_it_appears(self):
        path = self.scratch() / "event0"
        self.start(keys={"device": path})
        self.assertRegex(self.daemon.log(), f"without the keys.*{path}.*/dev/input/by-id")
        path.touch()
        until(lambda: "is not an input device" in self.daemon.log(), "the complaint")
        path.unlink()
        os.mkfifo(path)
        path.write_bytes(struct.pack("@llHHi", 0, 0, 1, 28, 1))  # Enter is pressed.
        client = self.connect()
        until(lambda: client.stats()["keys"] == 1, "the key")
        self.assertIn("the keys have appeared", self.daemon.log())


class ServiceManager(SystemTest):
    def listen(self, name):
        self.manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
        self.addCleanup(self.manager.close)
        self.manager.settimeout(PATIENCE)
        self.manager.bind(name.replace("@", "\0"))
        return dict(os.environ, NOTIFY_SOCKET=name)

    def test_it_hears_that_the_daemon_is_ready(self):
        for name in str(self.scratch() / "notify"), f"@lcdmux-test-{os.getpid()}":
            self.start(popen={"env": self.listen(name)})
            self.assertEqual(self.manager.recv(4096),
                             b"READY=1\nSTATUS=ready with an emulated 40x4 display")

    def test_it_hears_why_not_and_whether_another_try_can_help(self):
        environment = self.listen(str(self.scratch() / "notify"))
        for flags, status, cause in ((["--token-file", "/absent"], EX_CONFIG, "/absent"),
                                     (["--startup", "/absent"], EX_CONFIG, "/absent"),
                                     (["--backend", "i2c", "--size", "16x2", "--device", "/absent"],
                                      1, "cannot open /absent")):
            result = run(LCDMUXD, "--listen", f"127.0.0.1:{free_port()}", *flags, env=environment)
            self.assertEqual(result.returncode, status, result.stderr)
            self.assertRegex(self.manager.recv(4096).decode(), f"^STATUS=.*{cause}")


class Reload(SystemTest):
    def reload(self):
        before = self.daemon.log()
        self.daemon.process.send_signal(signal.SIGHUP)
        return until(lambda: "reloaded" in (new := self.daemon.log().removeprefix(before)) and new)

    def test_an_empty_file_is_refused_and_access_stays_limited(self):
        self.start(server={"allow": "127.0.0.1"})
        self.daemon.config.write_text("")
        self.assertIn("not reloaded", self.reload())
        self.assertIn("allow list", self.connect(source="127.0.0.2").line())

    def test_every_key_that_needs_a_restart_is_named(self):
        self.start()
        self.daemon.configure(display={"size": "16x2", "rom": "a02"})
        self.assertRegex(self.reload(), "reloaded.* size.* rom.* restart")
