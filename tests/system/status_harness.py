"""Runs lcdmux status, with readings from files, and looks at its values and screens."""
from client_harness import ClientTest
from harness import LCDMUX, until

# The widest that each can be.
READINGS = {"ip": "192.168.100.200", "cpu": "99", "load": "12.3", "temp": "47.2", "mem": "43",
            "disk": "71", "uptime": "23h 59m", "rx": "1.2M", "tx": "340k"}
STILL = {"duration": 80000, "refresh": 0}


class StatusTest(ClientTest):
    def serve(self, size="20x4", **sections):
        self.start(display={"size": size, **STILL, **sections.pop("display", {})}, **sections)
        self.eye = self.connect()

    def status(self, *options, prefix="nas", every=0.1):
        return self.spawn(LCDMUX, "status", "--every", every,
                          *(("--prefix", prefix) if prefix else ()), *options)

    def files(self, **readings):
        """The options that take these readings from files."""
        self.folder = self.scratch()
        for name, text in readings.items():
            (self.folder / name).write_text(text + "\n")
        return [f"--file={name}={self.folder / name}" for name in readings]

    def values(self):
        """Each as `set` would take it."""
        return dict(line.split(" ", 2)[1:] for line in self.eye.do("values"))

    def await_values(self, *names):
        return until(lambda: set(names) <= (values := self.values()).keys() and values, names)

    def screens(self):
        return [line.split()[1] for line in self.eye.do("list") if line.startswith("screen status")]

    def look_at_each(self):
        """Yields the rows of each screen while it shows."""
        for screen in self.screens():
            self.eye.do(f"screen {screen} -priority alert")
            yield self.eye.rows()
            self.eye.do(f"screen {screen} -priority info")

    def draw(self, size, prefix, display=None, **readings):
        """Leaves screens and values that stay as they are."""
        self.serve(size, display=display or {})
        job = self.status(*self.files(**readings), prefix=prefix, every=3600)
        self.await_values(*(f"{prefix}.{name}" for name in readings))
        job.stop()
