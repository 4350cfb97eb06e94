"""The keys of serial modules."""
import random

from harness import until
from module_models import Ezio, LosPanel, MatrixOrbital
from module_ports import ModuleTest


class KeyTest(ModuleTest):
    def assert_events(self, listener, *keys):
        self.assertEqual([listener.event() for _ in keys], [f"key {key}" for key in keys])

    def hold(self, code):
        """For three polls."""
        self.module.key, polls = code, self.module.polls
        until(lambda: self.module.polls >= polls + 3, "polls")

    def test_the_usual_names(self):
        for module, sent, keys in (
                (MatrixOrbital(16, 2), b"BbHhDCEAGY", "Up Down Left Right Enter Escape Menu Y"),
                (LosPanel(16, 2), b"\xFE\x31\x32\xFE\x38\xFE\x14", "Enter Escape 0x14")):
            with self.subTest(module.protocol):
                self.drive(module)
                listener = self.listen_for("Up", *set(keys.split()) - {"Up"})
                self.port.send(sent)
                self.assert_events(listener, *keys.split())
            self.doCleanups()

    def test_a_key_map_replaces_the_usual_names(self):
        self.drive(MatrixOrbital(16, 2), key=["Left A", "Eject 0x5A"])
        listener = self.listen_for("Left", "Eject", "Up")
        self.port.send(b"BAZ")
        self.assert_events(listener, "Left", "Eject")

    def test_a_held_ezio_key_is_one_press_on_either_model(self):
        self.drive(Ezio(16, 2))
        listener = self.listen_for("Enter", "Down", "Escape")
        for code in 0x4B, 0x4F, 0x4B, 0xBD, 0xBF, 0xB7:
            self.hold(code)
        self.assert_events(listener, "Enter", "Enter", "Down", "Escape")

    def test_an_ezio_is_polled_throughout_a_long_frame(self):
        self.drive(Ezio(16, 2))
        self.define_glyphs()
        self.client.do("sync")
        self.port.take_bytes()
        self.client.do('line 2 "{g1}{g2}{g3}{g4}{g5}{g6}{g7}{g8}"', "sync")
        between_polls = self.port.take_bytes().split(b"\xFE\x06")
        self.assertGreater(sum(map(len, between_polls)), 72)
        self.assertLessEqual(max(map(len, between_polls)), 24)  # A tenth of a second.

    def test_no_key_is_lost_to_frames_or_repairs(self):
        self.drive(MatrixOrbital(20, 4), {"refresh": 0.05}, baud=115200)
        listener = self.listen_for(*"JKLM")
        keys = random.Random(13).choices("JKLM", k=60)
        for number, key in enumerate(keys):
            self.client.do("goto 1 1", "write " + str(number % 10) * 80)
            self.port.send(key.encode())
            if number % 20 == 19:
                self.await_repairs(1)
        self.assert_events(listener, *keys)

    def test_noise_presses_no_key_and_harms_nothing(self):
        self.drive(MatrixOrbital(16, 2))
        listener = self.listen_for("Enter", "Up")
        dice = random.Random(13)
        for size in 100, 200, 4000, 4000:
            noise = bytes(dice.choices(range(0x80, 0x100), k=size))
            self.port.send(noise[:20] + b"E" + noise[20:])
            self.client.do(f"line 1 {size}", "sync")
            self.await_rows(str(size))
        until(self.daemon.is_asleep)
        self.port.send(b"B")
        self.assert_events(listener, "Up")
