"""a full redraw of a 4x40 over GPIO, at 190 kHz"""
import contextlib
import statistics
import time

from harness import Client, Daemon
from measuring import Result
from standin import GPIO_40X4, StandIn

LIMIT_MS = 80 * 0.061  # Each controller is busy for 61 us after each of its cells.
GOAL = 1.15


def redraw_ms(module, client, letter):
    time.sleep(0.1)
    module.reset_counters()
    client.do("goto 1 1", "write " + letter * 160, "sync")
    if module.rows() != [letter * 40] * 4 or module.look().timing_faults:
        raise AssertionError(f"{module.rows()}, with {module.look().timing_faults} timing faults")
    return (module.counters.last_change_ns - module.counters.first_write_ns) / 1e6


def measure():
    with StandIn(40, 4, "gpio", GPIO_40X4, takes_wire_time=True) as module:
        daemon = Daemon(popen={"env": module.environment()}, **module.sections())
        try:
            with contextlib.closing(Client(daemon.address)) as client:
                median = statistics.median(redraw_ms(module, client, c) for c in "ABCDEFGHIJKLMNO")
        finally:
            daemon.stop()
    yield Result("Full redraw", f"{median:.2f} ms, {median / LIMIT_MS:.2f}x the limit",
                 f"{GOAL}x", median <= GOAL * LIMIT_MS)
