"""The scripts in docs/examples do what they promise on a 16x2, and no command is refused."""
from client_harness import ClientTest
from harness import SOURCE, run, until

EXAMPLES = SOURCE / "docs/examples"


class Examples(ClientTest):
    def setUp(self):
        self.start(display={"size": "16x2"})
        self.client = self.connect()

    def draw(self, name):
        result = run(EXAMPLES / name, *self.daemon.address)
        self.assertEqual((result.returncode, result.stdout, result.stderr), (0, "", ""))

    def test_the_clock_is_a_live_field_in_big_digits(self):
        self.draw("clock.sh")
        self.assertRegex("\n".join(self.client.do("export")), r'big 1 1 2 "{@time.*}"')
        self.assertTrue(all(self.client.rows()))

    def test_the_panel_shows_the_disk(self):
        job = self.spawn(EXAMPLES / "panel.sh", *self.daemon.address)
        until(lambda: self.client.do("values"))
        self.assertRegex(self.client.rows()[0], r"^\d\d:\d\d Disk +\d+%$")
        self.assertEqual(job.output() + job.errors(), "")

    def test_the_animation_moves_after_its_script_has_ended(self):
        self.draw("animation.sh")
        self.assertEqual(self.client.rows(), ["▒ Charging", "   ▒ ▒ ▒ ▒ ▒"])
        dancer = self.client.cells()[1][3]
        until(lambda: self.client.cells()[1][3] != dancer, "the dancer to move")

    def press_once(self):
        job = self.spawn("env", "PRESS_TWICE_SECONDS=600", EXAMPLES / "press-twice.sh", "Enter",
                         "echo", "done")
        # Until the script has taken the key, Enter ends an alert instead.
        until(lambda: self.client.do("notify 600 probe", "press Enter")
              or self.client.stats()["alerts"], "the first press to arrive")
        until(lambda: "Press again" in self.client.rows()[0], "the question")
        return job

    def test_a_key_that_is_held_runs_nothing(self):
        job = self.press_once()
        self.client.do(*["press Enter"] * 5)
        until(lambda: job.output() or "Cancelled" in self.client.rows()[0], "the decision")
        self.assertEqual(job.output(), "")

    def test_one_press_asks_and_the_second_runs_the_command(self):
        job = self.press_once()
        self.assertEqual(job.output(), "")
        self.client.do("press Enter")
        until(lambda: job.output() == "done\n", "the command")
