"""Starts the real daemon on loopback, and talks to it as clients do."""
import os
import pathlib
import socket
import subprocess
import tempfile
import time
import unittest

SOURCE = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("LCDMUX_BUILD", SOURCE / "build"))
SANITIZE = os.environ.get("LCDMUX_SANITIZE", "")
LCDMUXD = BUILD / "daemon/lcdmuxd"
LCDMUX = BUILD / "client/lcdmux"
PATIENCE = 20  # Seconds. Only a failing test waits this long.

BELL = "04 0E 0E 0E 1F 00 04 00"
BELL_ROWS = (0x04, 0x0E, 0x0E, 0x0E, 0x1F, 0x00, 0x04, 0x00)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def has_ipv6():
    try:
        with socket.socket(socket.AF_INET6) as probe:
            probe.bind(("::1", 0))
        return True
    except OSError:
        return False


def until(condition, what="the condition"):
    """Polls until the condition gives something true, and returns that."""
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.01)
    return result


def run(*command, **options):
    options.setdefault("text", not isinstance(options.get("input"), bytes))
    options.setdefault("timeout", PATIENCE)
    return subprocess.run([str(word) for word in command], capture_output=True, **options)


def ini(sections):
    """A list stands for a key that repeats."""
    lines = []
    for section, keys in sections.items():
        lines.append(f"[{section}]")
        for key, values in keys.items():
            lines += [f"{key} = {v}" for v in (values if isinstance(values, list) else [values])]
    return "\n".join(lines) + "\n"


class Client:
    EVENTS = ("listen ", "ignore ", "key ", "menuevent ", "frame ")
    ENDINGS = ("success", "huh?", "connect ", "noop complete")

    def __init__(self, address, source=None):
        """Takes (host, port) or the path of a Unix socket. `source` is an address of loopback."""
        if isinstance(address, tuple):
            self.socket = socket.create_connection(address, PATIENCE, source and (source, 0))
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        else:
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.settimeout(PATIENCE)
            self.socket.connect(str(address))
        self.file = self.socket.makefile("rb")
        self.events = []

    def close(self):
        self.file.close()
        self.socket.close()

    def send(self, *commands):
        lines = (c if isinstance(c, bytes) else c.encode() for c in commands)
        self.socket.sendall(b"".join(line + b"\n" for line in lines))

    def line(self):
        if not (line := self.file.readline()):
            raise EOFError("the daemon closed the connection")
        return line.decode().removesuffix("\n")

    def reply(self):
        """The next line that is no event. Events are kept for event()."""
        while (line := self.line()).startswith(self.EVENTS):
            self.events.append(line)
        return line

    def event(self):
        return self.events.pop(0) if self.events else self.line()

    def answer(self):
        """Data lines, with the line that ends them."""
        lines = [self.reply()]
        while not lines[-1].startswith(self.ENDINGS):
            lines.append(self.reply())
        return lines

    def ask(self, command):
        """Returns the line that ends the answer."""
        self.send(command)
        return self.answer()[-1]

    def do(self, *commands):
        """Runs commands that must succeed, and returns their data lines."""
        self.send(*commands)
        data = []
        for command in commands:
            *lines, ending = self.answer()
            if ending != "success":
                raise AssertionError(f"{command!r} got {ending!r}")
            data += lines
        return data

    def rows(self):
        """The display's text, without the blanks that end each row."""
        return [line[1:-1].rstrip(" ") for line in self.do("dump")]

    def cells(self):
        """The display's pixels: cells()[row][column] is a tuple of pixel rows, as in defchar."""
        row_count = len(self.do("dump"))
        lines = [line.replace("#", "1").replace(".", "0") for line in self.do("dump pixels")]
        height = len(lines) // row_count
        return [[tuple(int(line[x:x + 5], 2) for line in lines[y:y + height])
                 for x in range(0, len(lines[0]), 5)] for y in range(0, len(lines), height)]

    def stats(self):
        pairs = (line.split(" ", 1) for line in self.do("stats"))
        return {name: int(value) if value.isdigit() else value for name, value in pairs}


class Daemon:
    """Keyword arguments are sections of the configuration. `popen` goes to subprocess.Popen."""

    def __init__(self, *flags, port=None, popen=None, program=LCDMUXD, **sections):
        self.temporary = tempfile.TemporaryDirectory()
        self.folder = pathlib.Path(self.temporary.name)
        self.port = port or free_port()
        self.address = ("127.0.0.1", self.port)
        self.config = self.folder / "lcdmux.conf"
        self.configure(**sections)
        with open(self.folder / "log", "wb") as log:
            self.process = subprocess.Popen([program, "--config", self.config, *flags],
                                            stdin=subprocess.DEVNULL, stderr=log, **(popen or {}))
        try:
            until(self._is_ready, "the daemon to start")
        except AssertionError:
            self._clean_up()
            raise

    def configure(self, **sections):
        sections["server"] = {"listen": f"127.0.0.1:{self.port}", **sections.get("server", {})}
        self.config.write_text(ini(sections))

    def _is_ready(self):
        if self.process.poll() is not None:
            raise AssertionError("the daemon exited: " + self.log())
        return "ready" in self.log().split()

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def stop(self):
        """Fails unless the exit is clean, which is how a sanitizer's finding fails a test."""
        if not self.folder.exists():
            return
        self.process.terminate()
        try:
            if status := self.process.wait(PATIENCE):
                raise AssertionError(f"the daemon exited with {status}: {self.log()}")
        finally:
            self._clean_up()

    def _clean_up(self):
        self.process.kill()
        self.process.wait()
        self.temporary.cleanup()

    def is_asleep(self, seconds=0.3):
        """Whether it waits for that long without once running."""
        def activity():
            threads = [self.status(field) for field in ("State", "voluntary_ctxt_switches")]
            # ThreadSanitizer has a thread of its own that wakes, so only the loop's counts.
            return [values[:1] for values in threads] if "thread" in SANITIZE else threads

        before = activity()
        time.sleep(seconds)
        return activity() == before and set(before[0]) == {"S"}

    def status(self, field):
        """A field of /proc/PID/status, for each thread."""
        return [line.split()[1]
                for path in pathlib.Path(f"/proc/{self.process.pid}/task").glob("*/status")
                for line in path.read_text().splitlines() if line.startswith(field + ":")]


class SystemTest(unittest.TestCase):
    maxDiff = None

    def start(self, *flags, **sections):
        self.daemon = Daemon(*flags, **sections)
        self.addCleanup(self.daemon.stop)
        return self.daemon

    def connect(self, address=None, source=None):
        client = Client(address or self.daemon.address, source)
        self.addCleanup(client.close)
        return client

    def scratch(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return pathlib.Path(folder.name)

    def assert_refused(self, client, command, cause):
        reply = client.ask(command)
        self.assertTrue(reply.startswith("huh? "), f"{command!r} got {reply!r}")
        self.assertIn(cause, reply)
