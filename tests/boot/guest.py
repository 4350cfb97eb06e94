"""Boots Debian under QEMU, and runs shell scripts in it."""
import base64
import gzip
import os
import re
import select
import shlex
import subprocess
import time

import images

PATIENCE = 120  # Seconds. Only a failing test waits this long.
SILENCE_MAX = 600  # Seconds. An emulated machine that shares its core boots slowly.


class GuestLost(Exception):
    """No further case can run."""


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.3)
    return result


class Guest:
    """It has no network device. What it writes to its disk lasts until close()."""

    def __init__(self, build, folder):
        self.console, self.serial_display = folder / "console", folder / "serial-display"
        self.console.touch()
        self.qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-accel", "tcg", "-m", "512", "-nodefaults",
             "-nic", "none", "-display", "none",
             "-serial", f"file:{self.console}", "-serial", "stdio",
             "-serial", f"file:{self.serial_display}",
             "-drive", f"file={images.root_disk()},format=raw,if=virtio,snapshot=on",
             "-kernel", images.kernel() / "vmlinuz", "-initrd", images.initramfs(build, folder),
             "-append", "console=ttyS0 quiet mitigations=off no_timer_check cryptomgr.notests "
                        "systemd.mask=getty.target systemd.mask=timers.target"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)

    def close(self):
        self.qemu.kill()
        self.qemu.wait()

    def await_boot(self):
        while self._receive()[1] != "ready":
            continue

    def reboot(self):
        self._send("systemctl reboot")
        self.await_boot()

    def _send(self, script):
        line = script.replace("\\", "\\\\").replace("\n", "\\n")
        self.qemu.stdin.write(line.encode() + b"\n")

    def _receive(self):
        """Returns the output and the status."""
        received = b""
        while not (match := re.fullmatch(rb"(.*)\x01(\w+)\n", received, re.S)):
            is_ready = select.select([self.qemu.stdout], [], [], SILENCE_MAX)[0]
            if not is_ready or not (piece := os.read(self.qemu.stdout.fileno(), 1 << 16)):
                raise GuestLost("the guest has stopped; its console ends:\n"
                                + self.console.read_text(errors="replace")[-2000:])
            received += piece
        return match[1].decode(errors="replace"), match[2].decode()

    def run(self, *commands):
        """Runs commands that must succeed, and returns their output."""
        script = "\n".join(commands)
        self._send(script)
        output, status = self._receive()
        if int(status):
            raise AssertionError(f"{script!r} exited with {status}: {output}")
        return output

    def fail(self, command):
        """Runs a command that must fail, and returns its output."""
        return self.run(f"if {command}; then echo 'but it should have failed'; exit 1; fi")

    def read(self, path):
        """Compressed on the way, as the serial port is slow."""
        packed = self.run(f"cat {path} | gzip -1 | base64")  # gzip warns of a file with no size.
        return gzip.decompress(base64.b64decode(packed)).decode()

    def write(self, files):
        self.run(*(f"printf %s {shlex.quote(str(text))} >{path}" for path, text in files.items()))
