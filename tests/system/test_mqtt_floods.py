"""More messages, or larger ones, than the daemon can take."""
import os
import pathlib
import signal

from harness import SANITIZE, until
from mqtt_harness import BridgeTest

PRIVATE_KIB_MAX = 2048


class Floods(BridgeTest):
    def assert_memory_is_bounded(self):
        status = pathlib.Path(f"/proc/{self.bridge.process.pid}/status").read_text().split()
        if not SANITIZE:
            self.assertLess(int(status[status.index("RssAnon:") + 1]), PRIVATE_KIB_MAX)

    def has_read(self, mark):
        """Makes the bridge report an error. In a flood of errors that takes several tries."""
        self.send("light", mark)
        return any(f"'{mark}'" in error for error in self.heard("errors"))

    def flood(self, publications):
        """In steps that the bridge confirms, since an overflowing broker would drop messages."""
        for start in range(0, len(publications), 1000):
            self.mqtt.publish_all(publications[start:start + 1000])
            until(lambda: self.has_read(f"step{start}"), "the bridge to catch up")

    def test_the_newest_value_wins_without_the_daemon_seeing_each(self):
        self.start_all()
        os.kill(self.daemon.process.pid, signal.SIGSTOP)
        try:
            self.flood([(f"lcdmux/hall/value/v{n % 4}", str(n)) for n in range(20000)])
        finally:
            os.kill(self.daemon.process.pid, signal.SIGCONT)
        self.settle()
        self.assertEqual(self.values(), {f"v{n % 4}": str(n) for n in range(19996, 20000)})
        self.assertLess(self.connect().stats()["commands"], 2000)
        self.assert_memory_is_bounded()

    def test_while_the_daemon_is_away_the_oldest_are_dropped_and_reported(self):
        self.start_all()
        self.daemon.stop()
        self.await_last("available", "offline")
        self.send("row/1", "Kept")
        self.flood([("lcdmux/hall/commands", f"line 2 {n}\n#" + "x" * 2000) for n in range(1500)])
        self.await_error("lcdmux/hall/commands: dropped")
        self.await_error("more errors were left out")
        self.assertLess(len(self.bridge.errors().splitlines()), 100)
        self.assert_memory_is_bounded()
        self.start_daemon()
        self.await_rows("Kept", "1499")

    def test_more_retained_values_than_the_queue_holds_all_arrive(self):
        self.start_broker("max_queued_messages 0")
        self.mqtt.publish_all([(f"lcdmux/hall/value/v{n}", "x" * 200, True) for n in range(3000)])
        self.start_daemon()
        self.start_bridge()
        self.await_last("available", "online")
        self.send("row/1", "Last")
        self.await_rows("Last", "")
        self.assertEqual(len(self.values()), 3000)
        self.assert_memory_is_bounded()

    def test_huge_payloads_leave_no_memory_behind(self):
        self.start_all()
        for mebibytes in 8, 3, 3:
            self.send("notify", b"x" * (mebibytes << 20))
        self.settle()
        self.assertEqual(len(self.await_errors(3)), 3)
        self.assert_memory_is_bounded()

    def test_large_json_leaves_no_memory_behind(self):
        self.start_all("--map", "v=sensor#t")
        self.mqtt.publish("sensor", '{"a":[%s{}],"t":"%s"}' % ("{}," * 21000, "x" * 250))
        self.settle()
        self.assertEqual(self.values(), {"v": "x" * 250})
        self.assert_memory_is_bounded()
