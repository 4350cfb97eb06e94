"""LCDd and lcdmuxd, given the same LCDproc client, on a 20x4 with a PCF8574 at 100 kHz"""
import contextlib
import random
import statistics
import time

from harness import Client, Daemon, until
from measuring import Result, pipelined_us, private_kib, process_figures, round_trip_ms
from peers import LCDd
from standin import BACKPACK, StandIn

COLUMNS, ROWS = 20, 4
DOTS = ["." * COLUMNS] * ROWS
IDLE_SECONDS = 3

# Each figure with its unit, and how many times better lcdmuxd is to be.
FIGURES = {
    "redraw_clocks": ("Full redraw", "clocks", 3.3),
    "redraw_ms": ("Full redraw", "ms", 3.2),
    "ends_clocks": ("Both ends of every row change", "clocks", 15),
    "cell_ms": ("One cell, from send to glass", "ms", 30),
    "round_trip_ms": ("A command's round trip", "ms", 100),
    "pipelined_us": ("Pipelined commands", "us", 3),
}


def start_lcdd(module):
    """With DelayBus off, which is its fastest setting."""
    names = {"e": "EN", "backlight": "BL"}
    lines = [f"i2c_line_{names.get(name, name.upper())}={1 << bit}"
             for name, bit in BACKPACK.items()]
    lines += ["ConnectionType=i2c", "Device=/dev/i2c-1", f"Port={module.address}",
              "Backlight=yes", "BacklightInvert=yes", "DelayBus=false"]
    return LCDd(f"{COLUMNS}x{ROWS}", "hd44780", "\n".join(lines), environment=module.environment())


def start_lcdmuxd(module):
    return Daemon(popen={"env": module.environment()}, **module.sections())


class Trial:
    def __init__(self, module, server, client):
        self.module, self.pid, self.client = module, server.process.pid, client
        self.dice = random.Random(1)
        client.ask("hello")
        client.do("screen_add s", "screen_set s -heartbeat off",
                  *(f"widget_add s r{row} string" for row in range(ROWS)))

    def show(self, rows):
        """Returns the bus clocks, the ms on the bus, and the ms from sending to the last change."""
        time.sleep(self.dice.uniform(0.1, 0.225))  # At rest, and at any phase of LCDd's frames.
        counters = self.module.counters
        self.module.reset_counters()
        sent_ns = time.monotonic_ns()
        self.client.do(*(f"widget_set s r{n} 1 {n + 1} {{{row}}}" for n, row in enumerate(rows)))
        until(lambda: self.module.rows() == rows, "the glass")
        time.sleep(0.05)
        return (counters.clocks, (counters.last_change_ns - counters.first_write_ns) / 1e6,
                (counters.last_change_ns - sent_ns) / 1e6)

    def medians(self, pictures):
        self.show(DOTS)
        return [statistics.median(values) for values in zip(*map(self.show, pictures))]

    def wakeups(self):
        time.sleep(0.5)
        before = sum(process_figures(self.pid, "voluntary_ctxt_switches"))
        time.sleep(IDLE_SECONDS)
        return (sum(process_figures(self.pid, "voluntary_ctxt_switches")) - before) / IDLE_SECONDS

    def run(self):
        redraw = self.medians([letter * COLUMNS] * ROWS for letter in "ABCDEFGHI")
        commands = [f"widget_set s r0 1 1 {{load {n}}}" for n in range(20_000)]
        return {
            "redraw_clocks": redraw[0],
            "redraw_ms": redraw[1],
            "ends_clocks": self.medians([end + DOTS[0][2:] + end] * ROWS for end in "<>|")[0],
            "cell_ms": self.medians([c + DOTS[0][1:], *DOTS[1:]] for c in "abcdefghijklmno")[2],
            "wakeups": self.wakeups(),
            "private_kib": private_kib(self.pid),
            "round_trip_ms": statistics.median(round_trip_ms(self.client, command)
                                               for command in commands[:41]),
            "pipelined_us": statistics.median(pipelined_us(self.client, commands)
                                              for _ in range(5)),
        }


def figures_of(start):
    with StandIn(COLUMNS, ROWS, "pcf8574", takes_wire_time=True) as module:
        server = start(module)
        try:
            with contextlib.closing(Client(server.address)) as client:
                return Trial(module, server, client).run()
        finally:
            server.stop()


def measure():
    theirs, ours = figures_of(start_lcdd), figures_of(start_lcdmuxd)
    for key, (figure, unit, goal) in FIGURES.items():
        ratio = theirs[key] / ours[key]
        yield Result(figure, f"{theirs[key]:.5g} to {ours[key]:.4g} {unit}, {ratio:.1f}x",
                     f"{goal}x", ratio >= goal)
    yield Result("Idle wake-ups a second", f"{theirs['wakeups']:.0f} to {ours['wakeups']:g}",
                 "0", ours["wakeups"] == 0)
    yield Result("Private memory", f"{theirs['private_kib']} to {ours['private_kib']} KiB",
                 "at most 1 MiB", ours["private_kib"] <= 1024)
