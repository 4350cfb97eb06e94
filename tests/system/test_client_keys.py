"""lcdmux keys."""
from client_harness import ClientTest
from harness import LCDMUX, PATIENCE, until


class Keys(ClientTest):
    def setUp(self):
        self.start()

    def press_until(self, key, condition):
        """Presses before the client has subscribed are lost, so this presses again and again."""
        client = self.connect()
        until(lambda: client.do(f"press {key}") or condition(), f"{key} to arrive")

    def test_each_press_is_a_line_also_after_a_restart(self):
        job = self.spawn(LCDMUX, "keys")
        self.press_until("Up", job.output)
        self.connect().do("press Enter", "press F1")
        until(lambda: job.output().endswith("Up\nEnter\nF1\n"))
        self.daemon.stop()
        self.start(port=self.daemon.port)
        self.press_until("Down", lambda: job.output().endswith("Down\n"))

    def test_names_choose_the_keys(self):
        job = self.spawn(LCDMUX, "keys", "Left", "Right")
        self.press_until("Left", job.output)
        self.connect().do("press Up", "press Right")
        until(lambda: job.output().endswith("Left\nRight\n"))
        self.assert_fails(2, "one word", "keys", "Up\nclear")

    def test_it_ends_with_its_reader_and_not_at_the_next_press(self):
        job = self.spawn("sh", "-c", "lcdmux keys | sed -u /Enter/q")
        self.press_until("Up", job.output)
        self.connect().do("press Enter")
        self.assertEqual(job.process.wait(PATIENCE), 0)
