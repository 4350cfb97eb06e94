#!/usr/bin/env python3
"""Makes status.png and status-40x4.png: the screens of `lcdmux status`, with example readings.

Usage: status_pictures.py, after a build. $LCDMUX_BUILD names another build folder than build/.
"""
import contextlib
import pathlib
import subprocess
import sys

HERE = pathlib.Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.append(str(HERE.parents[1] / "tests/system"))
from harness import LCDMUX, Client, Daemon, run, until  # noqa: E402

READINGS = {"ip": "192.0.2.20", "load": "1.42", "temp": "47.2", "mem": "43", "disk": "71",
            "uptime": "12d 4h", "rx": "1.2M", "tx": "340k"}
CPU_HISTORY = (12, 18, 14, 22, 48, 86, 94, 70, 42, 30, 24, 31, 20, 16, 35, 52, 68, 62)


def draw(size: str, scale: int, name: str) -> None:
    with contextlib.ExitStack() as stack:
        daemon = Daemon(display={"size": size})
        stack.callback(daemon.stop)
        client = stack.enter_context(contextlib.closing(Client(daemon.address)))
        lcdmux = [str(LCDMUX), "--server", "%s:%d" % daemon.address]
        # Its second round is an hour away, so the values that follow stay as they are set.
        status = stack.enter_context(subprocess.Popen(
            [*lcdmux, "status", "--prefix", "nas", "--every", "3600", "--duration", "3600",
             "--file", "temp=/proc/loadavg*1"]))
        stack.callback(status.terminate)
        until(lambda: any("nas.temp" in line for line in client.do("values")))
        client.do(*(f"set nas.{reading} {text}" for reading, text in READINGS.items()),
                  *(f"set nas.cpu {percent}" for percent in CPU_HISTORY))
        run(*lcdmux, "snapshot", "--scale", scale, HERE / name, check=True)


if __name__ == "__main__":
    draw("20x4", 5, "status.png")
    draw("40x4", 3, "status-40x4.png")
