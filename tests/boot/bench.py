"""Runs lcdmuxd by hand in the guest, as root and without its unit, on the board's devices."""
import shlex

from board import Board
from guest import until

LCDMUXD = "/opt/unpacked/usr/bin/lcdmuxd"
CLIENT = "nc -N 127.0.0.1 13999"


def quoted_lines(lines):
    return "printf '%s\\n' " + shlex.join(lines)


def ini(sections):
    return "".join(f"[{section}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
                   for section, keys in sections.items())


class Bench:
    def __init__(self, guest):
        self.guest = guest
        self.board = Board(guest)
        guest.run("test -e /sys/module/i2c_dev || modprobe i2c_dev", "mkdir -p /tmp/bench")

    def close(self):
        """Ends whatever the case has started, and takes the GPIO chip away."""
        self.guest.run("cd /tmp/bench", "touch pids", "kill -9 $(cat pids) || true",
                       "for pid in $(cat pids); do",
                       "while [ -e /proc/$pid/exe ]; do sleep 0.05; done; done",
                       "rm -r /tmp/bench")
        self.board.set(gpio_plugged=0)

    def spawn(self, name, command):
        """Leaves a command running. It reads what feed() sends, and output() has what it writes."""
        self.guest.run("cd /tmp/bench", f"mkfifo {name}.in", f": >{name}",
                       f"{command} <>{name}.in >{name} 2>&1 &", "echo $! >>pids")

    def feed(self, name, *lines):
        self.guest.run(f"{quoted_lines(lines)} 1<>/tmp/bench/{name}.in")

    def output(self, name):
        return self.guest.run(f"cat /tmp/bench/{name}")

    def await_output(self, name, text):
        try:
            until(lambda: text in self.output(name), f"{text!r} from {name}")
        except AssertionError as failure:
            outputs = self.guest.run("find /tmp/bench -type f -exec tail -v {} +")
            raise AssertionError(f"{failure}\n{outputs}") from None

    def configure(self, sections):
        """Returns the command that starts the daemon with them."""
        text = ini({"server": {"listen": "127.0.0.1:13999"}, **sections})
        self.guest.write({"/tmp/bench/lcdmux.conf": text})
        return f"{LCDMUXD} --config /tmp/bench/lcdmux.conf"

    def start(self, **sections):
        self.spawn("lcdmuxd", self.configure(sections))
        until(self._is_ready, "the daemon to start")

    def _is_ready(self):
        log = self.guest.run("cd /tmp/bench", "cat lcdmuxd", "test -e /proc/$(tail -n 1 pids)/exe")
        return "ready" in log.split()

    def refusal(self, **sections):
        """What the daemon says as it refuses to start."""
        return self.guest.run(f"timeout 60 {self.configure(sections)} && exit 1 || test $? = 1")

    def ask(self, *commands):
        return self.guest.run(f"{quoted_lines(commands)} | {CLIENT}").splitlines()

    def do(self, *commands):
        replies = self.ask(*commands)
        assert replies == ["success"] * len(commands), f"{commands} got {replies}"
