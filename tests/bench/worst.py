"""the longest that the worst accepted input holds the event loop, and what idle scenes cost"""
import contextlib
import itertools
import pathlib
import select
import signal
import time

from harness import BELL, Client, Daemon, until
from measuring import Result, round_trip_ms

HOLD_MS_MAX = 25
BATCH_SIZE = 256 << 10
FIELD_SIZE = 64  # What each counts for in a batch.
IDLE_SECONDS = 3
ROUNDS = 3

# Each is repeated until a batch is full, on an 80x4.
BATCHES = {
    "pattern": ["pattern"],
    "notify": ["notify 1 x"],
    "clear and print": ["clear", "print"],
    "drop and pane": ["drop", "pane a"],
    "resizing": ["pane a 1 1 79 4", "pane a 1 1 80 4"],
    "screens": [f"screen {n}" for n in range(1000)],
    "Cyrillic text": ["line -scroll 1 " + "жя" * 2000],
    "Latin-1 text": [b"line -scroll 1 " + b"\xe4\xf6" * 4000],
    "combining marks": ["line -scroll 1 " + "e\u0301" * 2000],
    "stacked marks": ["line -scroll 1 " + "\xea\u0323" * 2000],
    "glyphs": [f"defchar a {BELL}", 'line -scroll 1 "' + "{a}{bell}" * 800 + '"'],
    "big digits": ["big 1 1 4 " + "8" * 20],
    "sparks": ["spark 1 1 4" + " 5" * 80],
    "graphs": ["graph 1 1 80 4 @a"],
    "fields": ["goto 1 1", 'write "' + "{@a:1}" * 64 + '"'],
    "rounded fields": ["set a 1.234e17", 'print "' + "{@a:.9}" * 64 + '"'],
    "the time": ['print "' + "{@time}" * 64 + '"'],
    "values": [f"set {n} 1" for n in range(16000)],
}


def cpu_ms(daemon, thread=None):
    """On the processor, which a busy machine does not lengthen. By default, of all threads."""
    tasks = pathlib.Path(f"/proc/{daemon.process.pid}/task").glob(f"{thread or '*'}/schedstat")
    return sum(int(task.read_text().split()[0]) for task in tasks) / 1e6


@contextlib.contextmanager
def running(**sections):
    daemon = Daemon(**sections)
    try:
        yield daemon
    finally:
        daemon.stop()


def connect(daemon):
    return contextlib.closing(Client(daemon.address))


def do_all(client, commands):
    for start in range(0, len(commands), 1000):
        client.do(*commands[start:start + 1000])


def loop_ms(daemon, action):
    time.sleep(0.05)
    before = cpu_ms(daemon, daemon.process.pid)
    action()
    time.sleep(0.05)
    return cpu_ms(daemon, daemon.process.pid) - before


def full_batch(lines):
    batch, size = [], 0
    extra_size = 13 if any("@a:1" in str(line) for line in lines) else 0  # For 64 in the pane.
    for line in itertools.cycle(lines):
        encoded = line if isinstance(line, bytes) else line.encode()
        size += len(encoded) + 1 + FIELD_SIZE * encoded.count(b"@") + extra_size
        if size > BATCH_SIZE:
            return batch
        batch.append(line)


def longest_wait_ms(client, command, other):
    """The longest that the other client waits for a reply, until the answer begins."""
    client.send(command)
    waits = [round_trip_ms(other, "goto 1 1")]
    while not select.select([client.socket], [], [], 0)[0]:
        waits.append(round_trip_ms(other, "goto 1 1"))
    if (reply := client.answer()[-1]) != "success":
        raise AssertionError(f"{command} got {reply}")
    return max(waits)


def commit_ms(lines, is_contested):
    with running(display={"size": "80x4", "refresh": 0}) as daemon, connect(daemon) as client:
        times = []
        for _ in range(ROUNDS):
            do_all(client, ["reset", "begin", *full_batch(lines)])
            with connect(daemon) as other:
                # After this change to a pane, the commit has to try its commands again.
                other.do("pane other 1 1 1 1" if is_contested else "sync")
                times.append(longest_wait_ms(client, "commit", other))
        return sorted(times)[ROUNDS // 2]


def crowded_ms():
    """For `list` and a key, with about as many LCDproc screens as the memory limit allows."""
    with running(display={"refresh": 0}) as daemon, contextlib.ExitStack() as stack:
        for _ in range(330):
            client = stack.enter_context(connect(daemon))
            client.ask("hello")
            client.do(*(f"screen_add {n}" for n in range(256)))
        client, other = (stack.enter_context(connect(daemon)) for _ in range(2))
        client.do("sync")
        return [longest_wait_ms(client, command, other) for command in ("list", "press Right")]


def reload_and_reset_ms():
    names = [f"g{n}" for n in range(1000)]
    with running(display={"refresh": 0}, glyphs=dict.fromkeys(names, BELL)) as daemon:
        for first in range(0, 240, 10):
            with connect(daemon) as client:
                for pane in range(first, first + 10):
                    client.do(f"pane p{pane}", 'write "{' + "}{".join(names) + '}"')

        def reload():
            daemon.process.send_signal(signal.SIGHUP)
            until(lambda: "reloaded" in daemon.log(), "the reload")

        with connect(daemon) as client:
            return loop_ms(daemon, reload), loop_ms(daemon, lambda: client.do("reset"))


def idle_cost(commands, **display):
    """Returns the share of a core in percent, and the wake-ups a second."""
    with running(display=dict(display, refresh=0)) as daemon:
        with connect(daemon) as client:
            do_all(client, commands)

        def wakeups():
            return sum(map(int, daemon.status("voluntary_ctxt_switches")))

        time.sleep(0.2)
        before = cpu_ms(daemon), wakeups()
        time.sleep(IDLE_SECONDS)
        return ((cpu_ms(daemon) - before[0]) / IDLE_SECONDS / 10,
                (wakeups() - before[1]) / IDLE_SECONDS)


def held(name, time_ms):
    return Result(name, f"{time_ms:.1f} ms", f"within {HOLD_MS_MAX} ms", time_ms <= HOLD_MS_MAX)


def measure():
    for name, lines in BATCHES.items():
        yield held(f"A full commit of {name}", commit_ms(lines, False))
        yield held("  after another client has made a pane", commit_ms(lines, True))
    for name, time_ms in zip(("A reload", "A reset"), reload_and_reset_ms()):
        yield held(f"{name}, 240 panes with 1,000 glyphs each", time_ms)
    for name, time_ms in zip(("A list", "A key"), crowded_ms()):
        yield held(f"{name}, with 84,480 LCDproc screens", time_ms)
    percent, _ = idle_cost([*(f"pane p{n} 1 1 40 4" for n in range(900)),
                            "screen a -duration 0.001", "line 1 a",
                            "screen b -duration 0.001", "line 1 b"])
    yield Result("900 blank panes and two 1 ms screens", f"{percent:.2f}% of a core", "under 2%",
                 percent < 2)
    _, wakeups = idle_cost(["animate a 10 bell bell", 'write "{a}"'], max_fps=1)
    yield Result("Steps that look alike, at max_fps = 1", f"{wakeups:.1f} wake-ups a second",
                 "at most 2", wakeups <= 2)
