"""What the benchmarks share."""
import collections
import pathlib
import threading
import time

Result = collections.namedtuple("Result", "figure value goal is_reached", defaults=("", True))


def round_trip_ms(client, command):
    start = time.perf_counter()
    client.ask(command)
    return (time.perf_counter() - start) * 1e3


def pipelined_us(client, commands):
    """The time for each command, when all are sent without waiting. Each has one reply."""
    lines = "\n".join([*commands, ""]).encode()
    sender = threading.Thread(target=client.socket.sendall, args=(lines,))
    replies = bytearray()
    count = 0
    start = time.perf_counter()
    sender.start()
    while count < len(commands):
        if not (piece := client.file.read1(1 << 16)):
            raise EOFError(f"disconnected after {count} replies")
        count += piece.count(b"\n")
        replies += piece
    elapsed = time.perf_counter() - start
    sender.join()
    if replies.count(b"success\n") != len(commands):
        raise AssertionError(f"not all succeeded: {set(bytes(replies).splitlines())}")
    return elapsed * 1e6 / len(commands)


def process_figures(pid, field):
    """A field of /proc/PID/status, for each thread."""
    return [int(line.split()[1]) for path in pathlib.Path(f"/proc/{pid}/task").glob("*/status")
            for line in path.read_text().splitlines() if line.startswith(field + ":")]


def private_kib(pid):
    return process_figures(pid, "RssAnon")[0]
