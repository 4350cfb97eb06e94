"""mosquitto_sub piped into lcdmux, as the first release described it and as docs/mqtt.md does."""
from client_harness import Job, examples
from harness import free_port, until
from mqtt_harness import BridgeTest

RELEASED_COMMANDS = ("mosquitto_sub -h broker.example -q 1 -t panels/all -t panels/hall"
                     " | lcdmux --wait send")


class Pipe(BridgeTest):
    def setUp(self):
        """The pipe needs no bridge."""
        self.daemon_port = free_port()
        self.start_broker()
        self.start_daemon()
        self.commands, self.text = examples("mqtt.md", "sh")[-1].splitlines()

    def pipe(self, line):
        line = line.replace("-h broker.example", f"-h 127.0.0.1 -p {self.broker.port}")
        job = Job(["sh", "-c", line], env={**self.broker.environment,
                                           "LCDMUX_SERVER": f"127.0.0.1:{self.daemon_port}"})
        self.addCleanup(job.stop)
        return job

    def test_commands_reach_all_panels_or_one(self):
        self.pipe(RELEASED_COMMANDS)
        self.mqtt.publish("panels/all", 'pane news 1 1 16 1\nline 1 "{bell} Drill at 11"', True)
        self.mqtt.publish("panels/hall", "pane room 1 2 16 1\nttl 600\nline 1 Hall: 21°C", True)
        self.await_rows("▒ Drill at 11", "Hall: 21°C")

        hall, self.daemon_port = self.daemon, free_port()
        self.start_daemon()
        attic = self.pipe(self.commands.replace("hall", "attic"))
        self.await_rows("▒ Drill at 11", "")
        self.mqtt.publish("panels/all", "pane news\nno such command\nline 1 Over")
        self.await_rows("Over", "")
        self.await_rows("Over", "Hall: 21°C", daemon=hall)
        until(lambda: "unknown command 'no'" in attic.errors())

    def test_text_stays_text_and_outlasts_both_restarts(self):
        job = self.pipe(self.text)
        self.mqtt.publish("alarms/door", 'clear\n"{bell}', True)
        self.await_rows("", '"{bell}')
        self.daemon.stop()
        until(lambda: "reconnecting" in job.errors())
        self.broker.stop()
        self.restart_broker()
        self.mqtt.publish("alarms/door", "shut", True)
        self.start_daemon()
        self.await_rows("", "shut")
