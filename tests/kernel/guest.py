"""Boots the kernel under QEMU, and runs shell scripts in it."""
import base64
import gzip
import os
import pathlib
import re
import select
import shlex
import shutil
import subprocess
import time

HERE = pathlib.Path(__file__).resolve().parent
PATIENCE = 60  # Seconds. Only a failing test waits this long.


class GuestLost(Exception):
    """No further case can run."""


def until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return result


def install(program, root):
    """Copies a program to /bin, and its libraries to where they are on the host."""
    shutil.copy(program, root / "bin")
    listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
    for library in re.findall(r"(?:=> |\t)/(.+) \(0x", listing):
        (root / library).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy("/" + library, root / library)


def make_initramfs(lcdmuxd, kernel, folder):
    root = folder / "root"
    (root / "bin").mkdir(parents=True)
    subprocess.run(["cc", "-o", folder / "keyboard", HERE / "keyboard.c"], check=True)
    for program in (lcdmuxd, shutil.which("busybox"), folder / "keyboard"):
        install(program, root)
    shutil.copy(HERE / "init", root)
    shutil.copy(kernel / "i2c-stub.ko", root)
    names = "".join(f"{path.relative_to(root)}\n" for path in sorted(root.rglob("*")))
    archive = subprocess.run(["busybox", "cpio", "-o", "-H", "newc", "-R", "0:0"], cwd=root,
                             input=names.encode(), capture_output=True, check=True).stdout
    (folder / "initramfs").write_bytes(archive)
    return folder / "initramfs"


class Guest:
    def __init__(self, lcdmuxd, kernel, folder):
        self.console = folder / "console"
        self.console.touch()
        self.qemu = subprocess.Popen(
            ["qemu-system-x86_64", "-accel", "tcg", "-cpu", "max", "-m", "256", "-nodefaults",
             "-nic", "none", "-display", "none", "-no-reboot",
             "-serial", f"file:{self.console}", "-serial", "stdio",
             "-kernel", kernel / "bzImage", "-initrd", make_initramfs(lcdmuxd, kernel, folder),
             "-append", "console=ttyS0 panic=-1 trace_buf_size=8M trace_clock=mono"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)

    def close(self):
        self.qemu.kill()
        self.qemu.wait()

    def await_boot(self):
        self._line()

    def _line(self):
        line = b""
        while not line.endswith(b"\n"):
            is_ready = select.select([self.qemu.stdout], [], [], PATIENCE)[0]
            if not is_ready or not (piece := os.read(self.qemu.stdout.fileno(), 1 << 16)):
                raise GuestLost("the guest has stopped; its console ends:\n"
                                + self.console.read_text(errors="replace")[-2000:])
            line += piece
        return line

    def run(self, *commands):
        """Runs commands that must succeed, and returns their output."""
        script = "\n".join(commands)
        self.qemu.stdin.write(base64.b64encode(script.encode()) + b"\n")
        status, packed = self._line().split()
        output = gzip.decompress(base64.b64decode(packed)).decode(errors="replace")
        if int(status):
            raise AssertionError(f"{script!r} exited with {int(status)}: {output}")
        return output

    def read(self, path):
        return self.run(f"cat {path}")

    def write(self, files):
        self.run(*(f"printf %s {shlex.quote(str(text))} >{path}" for path, text in files.items()))
