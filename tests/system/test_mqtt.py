"""The commands of docs/mqtt.md, with a real Mosquitto and two panels."""
from client_harness import ClientTest, examples
from harness import LCDMUX, free_port, run, until

NEWS = " " * 11 + "▒ Fire drill at 11"


class Recipe(ClientTest):
    def setUp(self):
        self.need("mosquitto_sub")
        self.hall = self.start()
        self.port = free_port()
        self.config = self.scratch() / "mosquitto.conf"
        self.config.write_text(f"listener {self.port} 127.0.0.1\nallow_anonymous true\n")
        self.start_broker()
        self.commands, self.publishing, self.text = (
            example.replace("-h broker.example", f"-h 127.0.0.1 -p {self.port}")
            .replace("| lcdmux", f"| {LCDMUX}") for example in examples("mqtt.md", "sh"))

    def start_broker(self):
        self.broker = self.spawn(self.need("mosquitto"), "-c", self.config)
        until(lambda: " running" in self.broker.errors(), "the broker")

    def publish(self, topic, message):
        run("mosquitto_pub", "-h", "127.0.0.1", "-p", self.port, "-q", 1, "-r", "-t", topic,
            "-m", message, check=True)

    def test_commands_reach_all_panels_or_one(self):
        self.spawn("sh", "-c", self.commands)
        run("sh", "-ec", self.publishing, check=True)
        self.await_rows(NEWS, "Hall: 21°C")
        self.start()
        late = self.spawn("sh", "-c", self.commands.replace("hall", "attic"))
        self.await_rows(NEWS)
        self.publish("panels/all", "pane news\nno such command\nline 1 Over")
        self.await_rows("Over")
        self.await_rows("Over", "Hall: 21°C", daemon=self.hall)
        until(lambda: "unknown command 'no'" in late.errors())

    def test_text_stays_text_and_outlasts_both_restarts(self):
        job = self.spawn("sh", "-c", self.text)
        self.publish("alarms/door", '"{bell}\nclear')
        self.await_rows("", "", '"{bell}', "clear")
        self.daemon.stop()
        until(lambda: "reconnecting" in job.errors())
        self.broker.process.terminate()
        self.broker.finish()
        self.start_broker()
        self.publish("alarms/door", "shut")
        self.start(port=self.daemon.port)
        self.await_rows("", "", "shut")
