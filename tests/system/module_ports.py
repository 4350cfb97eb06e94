"""Ports that connect any program to a model from module_models: a pseudo-terminal, or USB."""
import contextlib
import errno
import os
import pathlib
import select
import shutil
import socket
import struct
import tempfile
import threading
import time
import tty

from harness import BUILD, SystemTest, until

POLL_SECONDS = 0.02


class Port:
    """A thread serves it. Hold `lock` to look at a model between two transfers."""

    def __init__(self):
        self.temporary = tempfile.TemporaryDirectory()
        self.folder = pathlib.Path(self.temporary.name)
        self.lock = threading.RLock()
        self.is_closing = False
        self.thread = threading.Thread(target=self._run, daemon=True)

    def _run(self):
        while not self.is_closing:
            self.serve()

    def close(self):
        self.is_closing = True
        self.thread.join()
        self.temporary.cleanup()


class SerialPort(Port):
    """`path` exists while the module is plugged in. `arrivals` has (time, bytes) for each read."""

    def __init__(self, module, is_plugged=True):
        super().__init__()
        self.module = module
        self.path = self.folder / "by-id/module"
        self.master = self.slave = None
        self.is_stalled = False
        self.arrivals = []
        if is_plugged:
            self.plug()
        self.thread.start()

    def plug(self):
        with self.lock:
            self.module.power_up()
            self.master, self.slave = os.openpty()
            tty.setraw(self.slave)
            os.set_blocking(self.master, False)
            self.path.parent.mkdir()
            self.path.symlink_to(os.ttyname(self.slave))

    def unplug(self):
        with self.lock:
            shutil.rmtree(self.path.parent)
            os.close(self.master)
            os.close(self.slave)
            self.master = self.slave = None

    def serve(self):
        if (master := self.master) is None or self.is_stalled:
            time.sleep(POLL_SECONDS)
            return
        with contextlib.suppress(OSError):  # It may be unplugged meanwhile.
            select.select([master], [], [], POLL_SECONDS)
        self.catch_up()

    def catch_up(self):
        """Lets the module take all that has been written so far."""
        with self.lock, contextlib.suppress(BlockingIOError):
            while self.master is not None and not self.is_stalled:
                data = os.read(self.master, 4096)
                self.arrivals.append((time.monotonic(), data))
                self.send(self.module.take(data))

    def send(self, data):
        """From the module to the host. What the host has no room for is lost, as on a wire."""
        with contextlib.suppress(BlockingIOError):
            os.write(self.master, data)

    def take_bytes(self):
        """All that the host has sent since the last call."""
        with self.lock:
            self.catch_up()
            arrivals, self.arrivals = self.arrivals, []
        return b"".join(data for _, data in arrivals)

    def sections(self, display=None, **serial):
        """The configuration that leads lcdmuxd to it."""
        size = f"{self.module.columns}x{self.module.row_count}"
        return {"display": {"backend": "serial", "size": size, "refresh": 0, **(display or {})},
                "serial": {"device": self.path, "protocol": self.module.protocol, **serial}}

    def lcdd_arguments(self, settings=""):
        """Those that lead peers.LCDd to it."""
        is_hd44780 = hasattr(self.module, "controllers")
        kind = f"ConnectionType={self.module.protocol}" if is_hd44780 else "Type=lkd"
        return (f"{self.module.columns}x{self.module.row_count}",
                "hd44780" if is_hd44780 else "MtxOrb", f"{kind}\nDevice={self.path}\n{settings}")

    def close(self):
        if self.master is not None:
            self.unplug()
        super().close()


class UsbBus(Port):
    """A program finds it when it is started with environment(), through tests/usb_standin."""

    def __init__(self):
        super().__init__()
        self.modules, self.nodes, self.last_number = {}, {}, 1
        self.node_folder = self.folder / "dev/bus/usb/001"
        self.node_folder.mkdir(parents=True)
        self._describe("usb1", idVendor="1d6b", idProduct="0002", busnum=1, devnum=1)
        self._describe("1-0:1.0")
        self.listener = socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        self.listener.bind(str(self.folder / "socket"))
        self.listener.listen()
        self.thread.start()

    def environment(self):
        asan = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        return dict(os.environ, LD_PRELOAD=str(BUILD / "tests/usb_standin/libusb_standin.so"),
                    ASAN_OPTIONS=asan, USB_STANDIN=str(self.folder))

    def _describe(self, port, **attributes):
        folder = self.folder / "sys/bus/usb/devices" / port
        folder.mkdir(parents=True)
        for name, value in attributes.items():
            (folder / name).write_text(f"{value}\n")

    def plug(self, module, port="1-1"):
        """The node holds the descriptors of a device, its configuration and its interface."""
        self.last_number += 1
        self._describe(port, idVendor=f"{module.vendor:04x}", idProduct=f"{module.product:04x}",
                       bcdDevice="0109", busnum=1, devnum=self.last_number)
        node = self.folder / "node"
        node.write_bytes(
            struct.pack("<BBHBBBBHHHBBBB", 18, 1, 0x110, 0xFF, 0, 0, 8, module.vendor,
                        module.product, 0x109, 0, 0, 0, 1)
            + bytes([9, 2, 18, 0, 1, 1, 0, 0x80, 50]) + bytes([9, 4, 0, 0, 0, 0, 0, 0, 0]))
        with self.lock:
            module.power_up()
            self.modules[node.stat().st_ino] = module
            self.nodes[port] = node.rename(self.node_folder / f"{self.last_number:03}")

    def unplug(self, port="1-1"):
        with self.lock:
            node = self.nodes.pop(port)
            del self.modules[node.stat().st_ino]
            node.unlink()
            shutil.rmtree(self.folder / "sys/bus/usb/devices" / port)

    def _answer(self, question):
        inode, request_type, request, value, index, size = struct.unpack("=QBBHHH", question)
        with self.lock:
            if inode not in self.modules:
                return bytes([errno.ENODEV])
            try:
                payload = struct.pack("<HH", value, index)
                return b"\0" + self.modules[inode].control(request_type, request, payload)[:size]
            except OSError as error:
                return bytes([error.errno])

    def serve(self):
        if select.select([self.listener], [], [], POLL_SECONDS)[0]:
            with self.listener.accept()[0] as connection, contextlib.suppress(ConnectionError):
                if question := connection.recv(16):
                    connection.send(self._answer(question))

    def close(self):
        super().close()
        self.listener.close()


def random_picture(dice, module, glyphs):
    """Returns commands, and the picture that they draw: letters, blanks, and up to eight glyphs."""
    names = dice.sample(sorted(glyphs), dice.randint(0, 8))
    choices = [*names, *"ab", *" " * dice.choice((1, 30))]
    cells = [[dice.choice(choices) for _ in range(module.columns)] for _ in range(module.row_count)]
    lines = ['line {} "{}"'.format(number, "".join(f"{{{c}}}" if c in glyphs else c for c in row))
             for number, row in enumerate(cells, 1)]
    return ["begin", *lines, "commit", "sync"], [[glyphs.get(c, c) for c in row] for row in cells]


class ModuleTest(SystemTest):
    """Has a model `module` on a `port`, and a direct client `client` of a daemon that drives it."""

    # Their rows are backspace, line feed and carriage return, which no layer may act on.
    GLYPHS = {f"g{n}": (0x08, 0x0A, 0x0D, 0x11, 0x13, 0x00, 0x1F, n) for n in range(12)}

    def attach(self, module, is_plugged=True):
        self.module, self.port = module, SerialPort(module, is_plugged)
        self.addCleanup(self.port.close)
        return self.port

    def drive(self, module, display=None, **serial):
        self.start(**self.attach(module).sections(display, **serial))
        self.greet()

    def greet(self):
        self.client = self.connect()
        self.client.do("line 1 Hello", "sync")
        self.await_rows("Hello")

    def look(self, question):
        with self.port.lock:
            return question()

    def await_rows(self, *rows):
        expected = [*rows, *[""] * (self.module.row_count - len(rows))]
        until(lambda: self.look(self.module.rows) == expected, f"the rows {rows}")

    def await_repairs(self, count):
        target = self.client.stats()["repairs"] + count
        until(lambda: self.client.stats()["repairs"] >= target, "repairs")

    def listen_for(self, *keys):
        """Returns a client that is sent those keys."""
        listener = self.connect()
        listener.ask("hello")
        listener.do("client_add_key -exclusively " + " ".join(keys))
        return listener

    def define_glyphs(self):
        self.client.do(*(f"defchar {name} " + " ".join(f"0x{row:02X}" for row in rows)
                         for name, rows in self.GLYPHS.items()))

    def assert_follows_random_pictures(self, dice, count):
        self.define_glyphs()
        for _ in range(count):
            commands, picture = random_picture(dice, self.module, self.GLYPHS)
            self.client.do(*commands)
            until(lambda: self.look(self.module.picture) == picture, f"the picture of {commands}")
        self.assertEqual(self.module.faults, [])
