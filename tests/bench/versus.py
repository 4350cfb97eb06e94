"""LCDd and lcdmuxd, given the same LCDproc client, on a 20x4 with a PCF8574 at 100 kHz

lcdmuxd runs twice: tuned, with `refresh = 0` and the bus's speed given, and with its defaults.
"""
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
ONE_WORD = ["Goodnight", "", "", ""]
IDLE_SECONDS = 3

# Each figure with its unit, and how many times better lcdmuxd is to be.
FIGURES = {
    "redraw_clocks": ("Full redraw", "clocks", 3.3),
    "redraw_ms": ("Full redraw", "ms", 3.2),
    "ends_clocks": ("Both ends of every row change", "clocks", 15),
    "word_clocks": ("A full screen becomes one word", "clocks", 15),
    "cell_ms": ("One cell, from send to glass", "ms", 30),
    "round_trip_ms": ("A command's round trip", "ms", 100),
    "pipelined_us": ("Pipelined commands", "us", 3),
}

# With the default settings: each figure with its unit, and its limit if it has one.
DEFAULT_FIGURES = {
    "redraw_clocks": ("full redraw", "clocks", 4337),
    "redraw_ms": ("full redraw", "ms", None),
    "ends_clocks": ("both ends of every row change", "clocks", None),
    "word_clocks": ("a full screen becomes one word", "clocks", None),
    "cell_ms": ("one cell, from send to glass", "ms", None),
    "wakeups": ("idle wake-ups a second", "", None),
    "idle_bus_ms": ("idle bus time a second", "ms", 12),
    "private_kib": ("private memory", "KiB", 511),
}


def start_lcdd(module):
    """With DelayBus off, which is its fastest setting."""
    names = {"e": "EN", "backlight": "BL"}
    lines = [f"i2c_line_{names.get(name, name.upper())}={1 << bit}"
             for name, bit in BACKPACK.items()]
    lines += ["ConnectionType=i2c", "Device=/dev/i2c-1", f"Port={module.address}",
              "Backlight=yes", "BacklightInvert=yes", "DelayBus=false"]
    return LCDd(f"{COLUMNS}x{ROWS}", "hd44780", "\n".join(lines), environment=module.environment())


def start_tuned(module):
    return Daemon(popen={"env": module.environment()}, **module.sections())


def start_by_default(module):
    """As on a PC, no device tree tells it the bus's speed."""
    return Daemon(popen={"env": module.environment()},
                  display={"backend": "i2c", "size": f"{COLUMNS}x{ROWS}"})


class Trial:
    def __init__(self, module, server, client, repairs):
        self.repairs = repairs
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

    def await_repair(self):
        """Returns as one begins."""
        counters, before = self.module.counters, -1
        while counters.clocks != before:
            before = counters.clocks
            time.sleep(0.5)
        until(lambda: counters.clocks != before, "a repair")

    def idle(self):
        """Rates under a still picture; where there are repairs, from one to the next."""
        def totals():
            return (time.monotonic(), sum(process_figures(self.pid, "voluntary_ctxt_switches")),
                    self.module.counters.clocks)

        wait = self.await_repair if self.repairs else lambda: time.sleep(IDLE_SECONDS / 2)
        wait()
        before = totals()
        wait()
        wait()
        seconds, wakeups, clocks = (now - then for now, then in zip(totals(), before))
        return {"wakeups": wakeups / seconds,
                "idle_bus_ms": clocks / self.module.settings.bus_khz / seconds}

    def run(self):
        redraw = self.medians([letter * COLUMNS] * ROWS for letter in "ABCDEFGHI")
        commands = [f"widget_set s r0 1 1 {{load {n}}}" for n in range(20_000)]
        return {
            "redraw_clocks": redraw[0],
            "redraw_ms": redraw[1],
            "ends_clocks": self.medians([end + DOTS[0][2:] + end] * ROWS for end in "<>|")[0],
            "word_clocks": statistics.median(self.medians([ONE_WORD])[0] for _ in range(3)),
            "cell_ms": self.medians([c + DOTS[0][1:], *DOTS[1:]] for c in "abcdefghijklmno")[2],
            **self.idle(),
            "private_kib": private_kib(self.pid),
            "round_trip_ms": statistics.median(round_trip_ms(self.client, command)
                                               for command in commands[:41]),
            "pipelined_us": statistics.median(pipelined_us(self.client, commands)
                                              for _ in range(5)),
        }


def figures_of(start, repairs=False):
    with StandIn(COLUMNS, ROWS, "pcf8574", takes_wire_time=True) as module:
        server = start(module)
        try:
            with contextlib.closing(Client(server.address)) as client:
                return Trial(module, server, client, repairs).run()
        finally:
            server.stop()


def measure():
    theirs, ours = figures_of(start_lcdd), figures_of(start_tuned)
    for key, (figure, unit, goal) in FIGURES.items():
        ratio = theirs[key] / ours[key]
        yield Result(figure, f"{theirs[key]:.5g} to {ours[key]:.4g} {unit}, {ratio:.1f}x",
                     f"{goal}x", ratio >= goal)
    yield Result("Idle wake-ups a second", f"{theirs['wakeups']:.0f} to {ours['wakeups']:g}",
                 "0", ours["wakeups"] == 0)
    yield Result("Idle bus time a second",
                 f"{theirs['idle_bus_ms']:.0f} to {ours['idle_bus_ms']:g} ms")
    yield Result("Private memory", f"{theirs['private_kib']} to {ours['private_kib']} KiB",
                 "under 512 KiB", ours["private_kib"] < 512)
    usual = figures_of(start_by_default, repairs=True)
    for key, (figure, unit, most) in DEFAULT_FIGURES.items():
        yield Result(f"By default: {figure}", f"{usual[key]:.4g} {unit}".rstrip(),
                     f"at most {most}" if most else "", not most or usual[key] <= most)
