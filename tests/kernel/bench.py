"""The simulated devices in the guest, and the daemon that runs on them."""
import re
import shlex

from guest import until

TRACING = "/sys/kernel/tracing"
CHIP = "/sys/kernel/config/gpio-sim/chip"
CHIP_LABEL = "pinctrl-sim"
LINE_COUNT = 24
HOLDER = "heartbeat-led"  # Of line 0, whose claim also shows the decoder where the chip begins.
CLIENT = "nc 127.0.0.1 13666"


def quoted_lines(lines):
    return "printf '%s\\n' " + shlex.join(lines)


class Bench:
    def __init__(self, guest):
        self.guest = guest
        lines = [f"{CHIP}/bank/line{offset}" for offset in range(LINE_COUNT)]
        guest.run(f"mkdir {CHIP} {CHIP}/bank {' '.join(lines)} {lines[0]}/hog")
        guest.write({
            f"{CHIP}/bank/label": CHIP_LABEL,
            f"{CHIP}/bank/num_lines": LINE_COUNT,
            **{f"{line}/name": f"GPIO{offset}" for offset, line in enumerate(lines)},
            f"{lines[0]}/hog/name": HOLDER,
            f"{lines[0]}/hog/direction": "output-low",
            f"{TRACING}/events/gpio/enable": 1,
            f"{TRACING}/events/smbus/smbus_write/enable": 1,
        })

    def clear(self):
        """Ends whatever a case has started, and takes its devices away."""
        self.guest.run("touch /tmp/pids", "kill -9 $(cat /tmp/pids) || true",
                       "for pid in $(cat /tmp/pids); do",
                       "while [ -e /proc/$pid/exe ]; do usleep 10000; done; done",
                       "rm -f /tmp/pids /tmp/pipe.*",
                       f"echo 0 >{CHIP}/live || true",
                       "while grep -q i2c_stub /proc/modules; do rmmod i2c_stub || true; done",
                       f": >{TRACING}/trace")

    def plug_chip(self):
        """Returns its path, which changes once a chip has been unplugged while in use."""
        self.guest.run(f": >{TRACING}/trace", f"echo 1 >{CHIP}/live")
        return "/dev/" + self.guest.read(f"{CHIP}/bank/chip_name").strip()

    def unplug_chip(self):
        self.guest.write({f"{CHIP}/live": 0})

    def pull(self, offset, direction):
        line = f"/sys/devices/platform/gpio-sim.*/gpiochip*/sim_gpio{offset}"
        self.guest.run(f"cd {line}", f"echo pull-{direction} >pull")

    def plug_adapter(self, address, functionality=None):
        """The adapter is /dev/i2c-0. `functionality` is a mask of I2C_FUNC_ bits."""
        limit = f"functionality={functionality}" if functionality else ""
        self.guest.run(f"insmod /i2c-stub.ko chip_addr={address} {limit}")

    def trace(self):
        trace = self.guest.read(f"{TRACING}/trace")
        kept, written = re.search(r"entries-written: (\d+)/(\d+)", trace).groups()
        assert kept == written, f"the trace kept only {kept} of {written} events"
        return trace

    def spawn(self, name, command):
        """Leaves a command running. It reads what feed() sends, and writes to /tmp/NAME."""
        self.guest.run(f"mkfifo /tmp/pipe.{name}", f": >/tmp/{name}",
                       f"{command} <>/tmp/pipe.{name} >/tmp/{name} 2>&1 &", "echo $! >>/tmp/pids")

    def feed(self, name, *lines):
        self.guest.run(f"{quoted_lines(lines)} 1<>/tmp/pipe.{name}")

    def output(self, name):
        return self.guest.read(f"/tmp/{name}")

    def await_output(self, name, text):
        until(lambda: text in self.output(name), f"{text!r} from {name}")

    def configure(self, sections):
        sections = {"server": {"listen": "127.0.0.1:13666"}, **sections}
        self.guest.write({"/tmp/lcdmux.conf": "".join(
            f"[{section}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
            for section, keys in sections.items())})

    def start(self, **sections):
        self.configure(sections)
        self.spawn("lcdmuxd", "lcdmuxd --config /tmp/lcdmux.conf")
        until(self._is_ready, "the daemon to start")

    def _is_ready(self):
        log = self.guest.run("cat /tmp/lcdmuxd", "test -e /proc/$(tail -n 1 /tmp/pids)/exe")
        return "ready" in log.split()

    def refusal(self, **sections):
        """What the daemon says as it refuses to start."""
        self.configure(sections)
        return self.guest.run("timeout 30 lcdmuxd --config /tmp/lcdmux.conf || test $? = 1")

    def ask(self, *commands):
        return self.guest.run(f"{quoted_lines(commands)} | {CLIENT}").splitlines()

    def do(self, *commands):
        replies = self.ask(*commands)
        assert replies == ["success"] * len(commands), f"{commands} got {replies}"
