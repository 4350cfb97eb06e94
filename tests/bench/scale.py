"""the cost of a pipelined command as clients, panes, widgets and values multiply"""
import contextlib
import statistics
import time

from harness import Client, Daemon
from measuring import Result, pipelined_us

SIZES = (10, 100, 1000)
COMMANDS = 100_000
ROUNDS = 15
FLAT = 1.5  # The dearest may cost this many times the cheapest.


def with_clients(size, connect):
    for number in range(size - 1):
        connect().do(f"screen s{number}", f"write client {number}")
    return connect(), [f"line 1 load {n}" for n in range(COMMANDS)]


def with_panes(size, connect):
    client = connect()
    client.do(*(f"pane p{n} {n % 30 + 1} {n % 4 + 1} 10 1" for n in range(size)))
    return client, [f"line 1 load {n}" if n % 2 else f"pane p{n // 2 % size}"
                    for n in range(COMMANDS)]


def with_widgets(size, connect):
    client = connect()
    client.ask("hello")
    client.do("screen_add s", *(f"widget_add s w{n} string" for n in range(size)), "sync")
    return client, [f"widget_set s w{n % size} {n % 30 + 1} {n % 4 + 1} {{load {n}}}"
                    for n in range(COMMANDS)]


def with_values(size, connect):
    client = connect()
    client.do('line 1 "{@shown}"', "sync")
    pipelined_us(client, [f"set v{n} 0" for n in range(size)])
    return client, [f"set v{n % size} {n}" for n in range(COMMANDS)]


def costs_us(set_up, sizes):
    """The sizes take turns, so that a busy moment of the machine falls on them all."""
    with contextlib.ExitStack() as stack:
        def prepare(size):
            daemon = Daemon()
            stack.callback(daemon.stop)
            return set_up(
                size, lambda: stack.enter_context(contextlib.closing(Client(daemon.address))))

        trials = [prepare(size) for size in sizes]
        rounds = [[pipelined_us(*trial) for trial in trials] for _ in range(ROUNDS)]
        return [statistics.median(costs) for costs in zip(*rounds)]


def greeting_ms(count):
    with contextlib.ExitStack() as stack:
        daemon = Daemon()
        stack.callback(daemon.stop)
        start = time.perf_counter()
        clients = [stack.enter_context(contextlib.closing(Client(daemon.address)))
                   for _ in range(count)]
        for client in clients:
            client.send("hello")
        if not all(client.reply().startswith("connect ") for client in clients):
            raise AssertionError("a client was not greeted")
        return (time.perf_counter() - start) * 1e3


def measure():
    elapsed_ms = greeting_ms(1000)
    yield Result("1,000 clients connect and are greeted", f"{elapsed_ms:.0f} ms", "within 1 s",
                 elapsed_ms <= 1000)
    for set_up, sizes in ((with_clients, SIZES), (with_panes, SIZES), (with_widgets, SIZES),
                          (with_values, (10, 1000, 10_000))):
        costs = costs_us(set_up, sizes)
        yield Result("{:,}, {:,} and {:,} ".format(*sizes) + set_up.__name__.removeprefix("with_"),
                     ", ".join(f"{cost:.2f}" for cost in costs) + " us",
                     f"within {FLAT}x", max(costs) <= FLAT * min(costs))
