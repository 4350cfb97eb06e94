"""A saved state outlasts a crash at any moment, and every later version of the daemon."""
import ctypes
import os
import random
import select
import shutil
import time

from harness import PATIENCE, SANITIZE, SOURCE, SystemTest

# A daemon that is killed reports nothing to a sanitizer, so those builds need only a few.
KILLS = 10 if SANITIZE else 200
VALUE_COUNT = 200  # With 250 letters each, the state takes several turns of the loop to export.
IN_MODIFY, IN_CREATE = 0x2, 0x100
VERSION_1 = SOURCE / "tests/system/states/version-1"


class FolderWatch:
    """Python has no inotify of its own."""

    def __init__(self, folder):
        libc = ctypes.CDLL(None, use_errno=True)
        self.descriptor = libc.inotify_init1(os.O_CLOEXEC)
        if libc.inotify_add_watch(self.descriptor, bytes(folder), IN_MODIFY | IN_CREATE) < 0:
            raise OSError(ctypes.get_errno(), "inotify")

    def has_changed(self, seconds):
        return bool(select.select([self.descriptor], [], [], seconds)[0])

    def forget_changes(self):
        while self.has_changed(0):
            os.read(self.descriptor, 4096)

    def close(self):
        os.close(self.descriptor)


def batch_of(generation):
    """It changes the start and the end of the state together."""
    return ("begin", f"set first {generation}", f"line 1 {generation}", "commit")


class StateTest(SystemTest):
    def setUp(self):
        self.folder = self.scratch()
        self.file = self.folder / "state"

    def boot(self, size):
        self.start(display={"size": size, "refresh": 0, "max_fps": 1000},
                   server={"state_file": self.file, "state_interval": 0})
        client = self.connect()
        client.do("sync")
        self.assertNotIn(str(self.file), self.daemon.log())
        return client


class Crashes(StateTest):
    def kill(self, client):
        self.daemon.process.kill()
        self.daemon.process.wait()
        self.daemon.temporary.cleanup()
        client.close()

    def restored_generation(self, client):
        """Fails unless the daemon has all of one generation, and nothing of another."""
        first, *others = client.do("values")
        generation = int(first.removeprefix("value first "))
        self.assertEqual(others, self.unchanging)
        self.assertEqual(client.rows()[0], str(generation))
        return generation

    def test_a_kill_at_any_moment_of_saving_leaves_a_whole_state(self):
        client = self.boot("16x2")
        client.do(*batch_of(0), *(f"set v{i} {'x' * 250}" for i in range(VALUE_COUNT)))
        self.unchanging = client.do("values")[1:]
        self.daemon.stop()
        watch = FolderWatch(self.folder)
        self.addCleanup(watch.close)

        dice = random.Random(1)
        saved, outcomes = 0, []
        # On a busy machine most kills come late, so it goes on until one has cut a save short.
        while len(outcomes) <= KILLS or {"saved", "interrupted"} - set(outcomes[1:]):
            self.assertLess(len(outcomes), 2000, f"every save was {outcomes[-1:]}")
            client = self.boot("16x2")
            generation = self.restored_generation(client)
            self.assertGreaterEqual(generation, saved)
            outcomes.append("saved" if generation > saved else "interrupted")
            saved = generation

            watch.forget_changes()
            deadline = time.monotonic() + PATIENCE
            while not watch.has_changed(0):
                self.assertLess(time.monotonic(), deadline, "nothing is saved")
                generation += 1
                client.do(*batch_of(generation))
            # A save has begun. It takes from 0.1 ms in memory to 10 ms on a disk.
            time.sleep(10 ** dice.uniform(-5, -2))
            self.kill(client)


class FormatVersion1(StateTest):
    """Users have such files. Never change this one: a new format gets a new file beside it."""

    def test_it_loads_whole(self):
        shutil.copy(VERSION_1, self.file)
        client = self.boot("20x4")
        self.assertCountEqual(client.do("values"), [
            "value hall 21.47", "value load 100", r'value note " \"a\" \{b\} \\ {bell}"'])
        self.assertEqual(client.stats()["light_mode"], 1)
        self.assertEqual(client.rows(), [
            "▒▒ Küche  21.5°C", ' "a" {b} \\ ▒ｱ    top', "█████▒       ▒█", "            ▒██"])
        self.assertEqual(client.cells()[0][0], (0x04, 0x0E, 0x1F, 0x04, 0x04, 0x04, 0x04, 0x00))

        client.do("set hall 30", "set note live", "set load 0")
        self.assertEqual(client.rows(), [
            "▒▒ Küche  30.0°C", "live        ｱ    top", "██████████  ▒█", "           ▒██"])

        client.do("screen main -priority hidden")
        self.assertEqual(client.rows(), ["one ▒▒", "two", "███▒  █▒", "A row that is too lo"])

        client.do("screen clock -priority info")
        restored = client.cells()
        client.do("clear", "big 1 1 2 0", "big 14 1 2 -1", "line -center 4 % --")
        self.assertEqual(restored, client.cells())
