"""1,000 clients send a million commands, come and go, and meet bus faults and a flooder"""
import collections
import multiprocessing
import random
import selectors
import socket
import statistics
import time

from harness import PATIENCE, Client, Daemon, until
from measuring import Result, pipelined_us, private_kib, round_trip_ms
from standin import POWER_CUT, SCRAMBLED_CGRAM, STRAY_PULSE, StandIn

CLIENTS = 1000
COMMANDS = 1_000_000
BURST_MAX = 20
BURSTS_A_VISIT = 10  # On average.
COMMANDS_A_FAULT = 20_000
QUIET_COMMANDS = 2000


class Visitor:
    """Sends a burst, and checks every byte of its replies before it sends the next."""

    def __init__(self, address, number):
        self.socket = socket.create_connection(address, PATIENCE)
        self.opening = [f"screen s{number % 10}", f"pane p{number} {number % 16 + 1} 1 5 2",
                        "ttl 1"]
        self.owed = b""

    def send_burst(self, dice, serial):
        """Every refusal names a serial number, so that a reply out of place cannot pass."""
        commands, self.opening = self.opening, []
        replies = ["success"] * len(commands)
        for number in range(serial + 3, serial + 3 + dice.randint(1, BURST_MAX)):
            command = dice.choice([
                f"goto 1 {number}", f"goto 1 {number}", f"line 1 é{number}", f"print {number}",
                f"bar 1 2 5 {number % 101}", f"defchar g {number:016x}", 'line 2 "{bell}"'])
            commands.append(command)
            replies.append(f"huh? row {number} is outside 1-2" if "goto" in command else "success")
        self.owed = "\n".join([*replies, ""]).encode()
        self.socket.sendall("\n".join([*commands, ""]).encode())
        return len(commands)

    def receive(self):
        """Returns whether the burst is answered."""
        piece = self.socket.recv(1 << 16)
        if not piece or not self.owed.startswith(piece):
            raise AssertionError(f"expected {self.owed!r}, and got {piece!r}")
        self.owed = self.owed[len(piece):]
        return not self.owed


def inject_fault(module, number):
    module.settings.is_unplugged = number % 4 == 0
    if number % 4:
        module.harm((POWER_CUT, STRAY_PULSE, SCRAMBLED_CGRAM)[number % 4 - 1])


def crowd(daemon, module):
    """Returns what was counted, and the daemon's memory at each fault."""
    dice, counts, memory = random.Random(1), collections.Counter(), []
    selector = selectors.DefaultSelector()

    def admit(number):
        visitor = Visitor(daemon.address, number)
        selector.register(visitor.socket, selectors.EVENT_READ, (number, visitor))
        counts["connections"] += 1
        return visitor

    for visitor in [admit(number) for number in range(CLIENTS)]:
        counts["commands"] += visitor.send_burst(dice, counts["commands"])
    while selector.get_map():
        if not (ready := selector.select(PATIENCE)):
            raise AssertionError(f"{len(selector.get_map())} clients never got their replies")
        for number, visitor in (key.data for key, _ in ready):
            if not visitor.receive():
                continue
            is_over = counts["commands"] >= COMMANDS
            if is_over or dice.randrange(BURSTS_A_VISIT) == 0:
                selector.unregister(visitor.socket).fileobj.close()
                if is_over:
                    continue
                visitor = admit(number)
            counts["commands"] += visitor.send_burst(dice, counts["commands"])
        if counts["commands"] // COMMANDS_A_FAULT > len(memory):
            memory.append(private_kib(daemon.process.pid))
            inject_fault(module, len(memory))
    module.settings.is_unplugged = False
    return counts, memory


def flood(address, is_flooding):
    client, commands = Client(address), [f"line 2 flood {n}" for n in range(100_000)]
    for _ in range(1000):
        is_flooding.set()
        pipelined_us(client, commands)


def quiet_round_trips_ms(client, address):
    is_flooding = multiprocessing.Event()
    flooder = multiprocessing.Process(target=flood, args=(address, is_flooding))
    flooder.start()
    try:
        is_flooding.wait(PATIENCE)
        times = []
        for n in range(QUIET_COMMANDS):
            times.append(round_trip_ms(client, f"line 1 quiet {n}"))
            time.sleep(0.001)
        if not flooder.is_alive():
            raise AssertionError("the flood ended too soon")
        return times
    finally:
        flooder.terminate()
        flooder.join()


def measure():
    with StandIn(20, 4, "pcf8574", takes_wire_time=True) as module:
        daemon = Daemon(popen={"env": module.environment()}, **module.sections(refresh=0.2))
        try:
            counts, memory = crowd(daemon, module)
            client = Client(daemon.address)
            client.do("screen last -priority alert", "write Still here")
            until(lambda: module.rows() == ["Still here", "", "", ""], "the glass to be right")
            figures = client.stats()
            times = quiet_round_trips_ms(client, daemon.address)
            client.close()
        finally:
            daemon.stop()
    early, late = max(memory[:len(memory) // 2]), max(memory[len(memory) // 2:])
    yield Result("Commands, each reply right and in its place", f"{counts['commands']:,}")
    yield Result("Connections", f"{counts['connections']:,}")
    yield Result("Faults injected; bus errors seen", f"{len(memory)}; {figures['bus_errors']}")
    yield Result("Peak private memory, first and second half", f"{early:,} and {late:,} KiB",
                 "within 10%, at most 8 MiB", late <= 1.1 * early and max(memory) <= 8 << 10)
    yield Result("Round trip beside a flooder: median, 99th",
                 f"{statistics.median(times):.2f}, {statistics.quantiles(times, n=100)[98]:.2f} ms")
