"""The broker, the daemon and the bridge start, stop, crash and hang."""
import itertools
import random
import signal

from harness import free_port, until
from mqtt_harness import BridgeTest, Broker


class Restarts(BridgeTest):
    def crash_daemon(self):
        self.daemon.process.kill()
        self.daemon.process.wait()
        self.daemon.temporary.cleanup()

    def crash_bridge(self):
        self.bridge.process.kill()
        self.bridge.process.wait()

    def test_they_may_start_in_any_order(self):
        for order in itertools.permutations(("broker", "daemon", "bridge")):
            with self.subTest(order):
                self.daemon_port = free_port()
                self.broker = Broker()
                self.addCleanup(self.broker.close)
                for part in order:
                    if part == "broker":
                        self.restart_broker()
                        self.send("row/1", "Retained", retain=True)
                    elif part == "daemon":
                        self.start_daemon()
                    else:
                        self.start_bridge()
                        self.await_log("daemon: ")
                self.await_rows("Retained", "")
                self.await_last("available", "online")
                self.end_bridge(self.bridge)

    def test_the_panel_ends_up_showing_the_retained_state(self):
        generator = random.Random(14)
        self.start_all("--map", "m=sensor#t")
        self.send("commands", 'clear\nline 2 "{@v} {@m}"', retain=True)
        for step in range(12):
            away = generator.sample(("broker", "daemon", "bridge"), generator.randint(1, 3))
            if "daemon" in away:
                generator.choice((self.daemon.stop, self.crash_daemon))()
            if "bridge" in away:
                self.crash_bridge()
            self.send("row/1", f"Step {step}", retain=True)
            self.send("value/v", f"v{step}", retain=True, panel="all")
            self.mqtt.publish("sensor", f'{{"t":{step}}}', retain=True)
            if "broker" in away:
                self.broker.stop()
            for part in away:
                {"broker": self.restart_broker, "daemon": self.start_daemon,
                 "bridge": lambda: self.start_bridge("--map", "m=sensor#t")}[part]()
            self.await_rows(f"Step {step}", f"v{step} {step}")
            self.await_last("available", "online")

    def test_retained_messages_are_applied_in_the_documented_order(self):
        self.start_broker()
        for panel in "hall", "all":
            self.send("row/1", panel, retain=True, panel=panel)
            self.send("value/v", panel, retain=True, panel=panel)
            self.send("commands", f'reset\nline 2 "{panel} {{@v}}"', retain=True, panel=panel)
        self.start_daemon()
        self.start_bridge()
        self.await_last("available", "online")
        self.settle()
        self.assertEqual(self.rows(), ["hall", "hall hall"])

    def test_a_retained_alert_or_key_is_for_once(self):
        self.start_all("--notify-seconds", "3600")
        self.send("notify", "Door", retain=True)
        until(lambda: "Door" in "".join(self.rows()))
        self.send("commands", "notify 3600 Fire\npress F1\nline 1 Layout", retain=True)
        until(lambda: "Fire" in "".join(self.rows()))
        self.ask("dismiss", "clear")
        self.broker.stop()
        self.restart_broker()
        self.await_rows("Layout", "")
        self.settle()
        self.assertEqual((self.rows(), self.heard("key")), (["Layout", ""], []))

    def test_a_replay_leaves_out_what_was_meant_for_the_moment(self):
        self.start_broker()
        self.start_daemon()
        self.ask("notify 3600 Fire")
        self.send("commands", "dismiss\npattern 3600\nSET -ttl 600 old 1\nset -ttl 0 a 2\nset b 3",
                  retain=True)
        self.start_bridge()
        self.await_last("available", "online")
        self.settle()
        self.assertEqual(self.values(), {"a": "2", "b": "3"})
        self.assertEqual("".join(self.rows()).strip(), "Fire")

    def test_a_replayed_reset_does_not_undo_the_retained_light(self):
        self.start_broker()
        self.start_daemon()
        self.send("light", "OFF", retain=True, panel="all")
        self.send("commands", "reset\nline 1 Layout", retain=True)
        self.start_bridge()
        self.await_rows("Layout", "")
        self.settle()
        self.assertIn("light off", self.ask("export"))

    def test_what_arrives_while_the_daemon_is_away_is_kept(self):
        self.start_all()
        self.daemon.stop()
        self.await_last("available", "offline")
        for subtopic, payload in (("row/1", "old"), ("commands", "line 2 Once"), ("row/1", "new")):
            self.send(subtopic, payload)
        self.start_daemon()
        self.await_rows("new", "Once")

    def test_the_will_says_offline(self):
        self.start_all()
        self.crash_bridge()
        self.await_last("available", "offline")
        self.start_bridge()
        self.await_last("available", "online")
        self.end_bridge(self.bridge)
        self.await_last("available", "offline")
        self.assertEqual(self.subscribe("lcdmux/#").payloads("lcdmux/hall/available"), ["offline"])

    def test_a_broker_that_has_lost_everything_is_told_again(self):
        self.start_all()
        self.broker.kill()
        self.restart_broker()
        self.await_last("available", "online")
        self.await_last("light_state", "ON")
        until(lambda: self.mqtt.payloads("homeassistant/device/lcdmux_hall/config"))

    def test_a_hung_daemon_is_offline(self):
        self.start_all()
        self.daemon.process.send_signal(signal.SIGSTOP)
        self.addCleanup(self.daemon.process.send_signal, signal.SIGCONT)
        self.send("row/1", "Late")
        self.await_last("available", "offline")
        self.daemon.process.send_signal(signal.SIGCONT)
        self.await_last("available", "online")
        self.await_rows("Late", "")

    def test_two_bridges_with_one_name_say_so(self):
        self.start_all()
        first, second = self.bridge, self.start_bridge()
        until(lambda: "also named hall?" in first.errors() + second.errors())
