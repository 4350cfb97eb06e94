"""Clients that read slowly, or never, or send without pause."""
import threading
import time

from harness import SystemTest, until

REPLIES_SIZE_MAX = 256 << 10


class Readers(SystemTest):
    def setUp(self):
        self.start()
        self.bystander = self.connect()

    def send_in_background(self, client, commands):
        sender = threading.Thread(target=client.send, args=commands)
        sender.start()
        self.addCleanup(sender.join)
        return sender

    def figure(self, name):
        return self.bystander.stats()[name]

    def test_a_slow_reader_is_held_back_and_loses_no_reply(self):
        count = 40_000
        client = self.connect()
        self.send_in_background(client, [f"goto 1 {n + 5}" for n in range(count)])
        until(lambda: self.figure("queued_reply_bytes") >= REPLIES_SIZE_MAX, "back-pressure")
        self.assertLess(self.figure("commands_refused"), count)
        self.assertLess(self.figure("queued_reply_bytes"), REPLIES_SIZE_MAX + 100)
        for n in range(count):
            self.assertEqual(client.reply(), f"huh? row {n + 5} is outside 1-4")

    def test_one_that_never_reads_loses_whole_replies_while_its_commands_run(self):
        count = 40_000
        client = self.connect()
        self.send_in_background(client, [*(f"goto 1 {n + 5}" for n in range(count)), "write done"])
        until(lambda: self.bystander.rows()[0] == "done", "its last command")
        self.assertEqual(self.figure("stalled_readers"), 1)
        self.assertLess(self.figure("queued_reply_bytes"), 100)

        # Once it reads again, it is answered again.
        lines = []
        reader = threading.Thread(target=lambda: lines.extend(client.file))
        reader.start()
        until(lambda: client.send("goto 1 1") or b"success\n" in lines[-1:], "a new reply")
        client.send("bye")
        reader.join()
        self.assertTrue(1000 < len(lines) < count, len(lines))
        for line in lines:
            self.assertRegex(line, rb"^(success|huh\? row \d+ is outside 1-4)$")

    def test_a_watcher_that_does_not_read_skips_frames_and_then_gets_the_newest(self):
        count = 1500
        watcher = self.connect()
        watcher.do("watch")
        self.bystander.do(*(command for n in range(count) for command in (f"line 1 {n}", "sync")))
        self.assertLess(self.figure("queued_reply_bytes"), 2000)
        frames = 1
        while f"text=|{count - 1} " not in watcher.event():
            frames += 1
        self.assertLess(frames, count / 2)

    def test_a_flood_starves_neither_another_client_nor_the_display(self):
        flooder = self.connect()
        is_flooding = threading.Event()

        def flood():
            for _ in range(100_000):
                if not is_flooding.is_set():
                    break
                flooder.send(*["line 1 flood"] * 500)
            flooder.send("bye")

        is_flooding.set()
        for work in (flood, flooder.file.read):
            thread = threading.Thread(target=work)
            thread.start()
            self.addCleanup(thread.join)
        self.addCleanup(is_flooding.clear)
        until(lambda: self.figure("commands") > 5000, "the flood")
        for n in range(20):
            self.bystander.do(f"line 2 quiet {n}")
            self.assertEqual(self.bystander.rows()[:2], ["flood", f"quiet {n}"])
        self.assertTrue(thread.is_alive())


class FrameRate(SystemTest):
    def test_the_bus_gets_no_more_frames_than_max_fps_and_ends_on_the_newest(self):
        self.start(display={"max_fps": 10})
        client = self.connect()
        began, frames_before = time.monotonic(), client.stats()["bus_frames"]
        for n in range(300):
            client.do(f"line 1 {n}")
            time.sleep(0.002)
        self.assertEqual(client.rows()[0], "299")
        frames = client.stats()["bus_frames"] - frames_before
        # A slow machine only raises the bound. The two are the first frame and the dump's.
        self.assertTrue(2 < frames <= 10 * (time.monotonic() - began) + 2, frames)
