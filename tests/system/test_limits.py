"""Every limit gives a quick refusal, and the daemon goes on."""
import resource

from harness import BELL, SystemTest, until

CLIENTS_MAX = 2048


def allow_files(count):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (count, count))


class Things(SystemTest):
    def fill(self, client, commands):
        """Returns how many succeeded before the first refusal, and that refusal."""
        client.send(*commands)
        replies = [client.reply() for _ in commands]
        count = next(n for n, reply in enumerate(replies) if reply != "success")
        return count, replies[count]

    def test_screens(self):
        self.start(display={"size": "8x1"})
        client = self.connect()
        self.assertEqual(self.fill(client, [f"screen s{n}" for n in range(1100)]),
                         (1023, "huh? at the limit of 1024 screens; drop one"))
        client.do("screen s7", "drop", "screen another")

    def test_panes(self):
        self.start()
        client = self.connect()
        self.assertEqual(self.fill(client, [f"pane p{n} 1 1 1 1" for n in range(4100)]),
                         (4096, "huh? at the limit of 4096 panes; drop one"))
        client.do("pane p0", "drop", "pane another 1 1 1 1")

    def test_a_batch_meets_the_limit_where_it_would_without_begin(self):
        self.start(display={"size": "8x1"})
        self.connect().do(*(f"screen s{n}" for n in range(1020)))
        self.connect().do(*(f"pane p{n}" for n in range(4090)))
        client = self.connect()
        client.do("begin", "screen s0", "screen main", "pane p0")
        self.assertEqual(self.fill(client, [f"pane new{n}" for n in range(9)])[0], 6)
        self.assertEqual(self.fill(client, [f"screen new{n}" for n in range(9)])[0], 3)
        client.do("commit")

    def test_a_list_that_takes_several_turns_has_each_screen_once(self):
        self.start()
        names = [f"c{number}s{screen}" for number in range(17) for screen in range(256)]
        for first in range(0, len(names), 256):
            client = self.connect()
            client.ask("hello")
            client.do(*(f"screen_add {name}" for name in names[first:first + 256]))
        lines = [line.split() for line in self.connect().do("list")]
        self.assertEqual([words[1] for words in lines if words[0] == "screen"], names)

    def test_glyphs_of_a_pane(self):
        self.start()
        client = self.connect()
        count, refusal = self.fill(client, [f"defchar g{n} {BELL}" for n in range(1030)])
        self.assertEqual(count, 1024)
        self.assertIn("limit of 1024 glyphs", refusal)
        client.do(f"defchar g0 {BELL}", 'write "{heart}"')

    def test_alerts(self):
        self.start()
        count, refusal = self.fill(self.connect(), [f"notify {999 - 9 * n} x" for n in range(70)])
        self.assertEqual(count, 64)
        self.assertIn("limit of 64 alerts", refusal)

    def test_a_batch(self):
        self.start()
        client = self.connect()
        client.do("begin")
        count, refusal = self.fill(client, ["line 1 ".ljust(1023, "x")] * 300)
        self.assertEqual(count, 256)
        self.assertIn("limit of 256 KiB", refusal)
        client.do("commit")

    def test_the_memory_of_one_client_and_of_all(self):
        self.start()
        refusals = []
        for number in range(9):
            client = self.connect()
            refusals.append(self.fill(client, [
                command for n in range(140) for command in
                (f"pane c{number}p{n} 1 1 1 1", "line -scroll 1 " + "x" * 8000)])[1])
        self.assertIn("this client is at its memory limit of 4 MiB", refusals[0])
        self.assertIn("together are at their memory limit of 32 MiB", refusals[-1])
        self.assertLessEqual(client.stats()["client_memory_bytes"], 32 << 20)
        client.do("pane c0p0", "drop", "pane c0p1", "drop", "pane fits", "write again")


class Connections(SystemTest):
    def setUp(self):
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if hard < 2 * CLIENTS_MAX:
            self.skipTest("the hard limit on open files is too low")
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2 * CLIENTS_MAX), hard))

    def test_all_clients_up_to_the_limit_are_served_and_the_next_is_told(self):
        self.start(popen={"preexec_fn": lambda: resource.setrlimit(
            resource.RLIMIT_NOFILE, (1024, 2 * CLIENTS_MAX))})
        clients = [self.connect() for _ in range(CLIENTS_MAX)]
        for client in clients:
            client.send("goto 1 1")
        self.assertEqual({client.reply() for client in clients}, {"success"})
        self.assertIn(b"limit of 2048 clients", self.connect().file.read())
        clients.pop().close()
        until(lambda: clients[0].stats()["clients"] < CLIENTS_MAX, "a client to go")
        self.connect().do("sync")

    def test_strangers_cannot_keep_out_one_who_has_the_token(self):
        token_file = self.scratch() / "token"
        token_file.write_text("sesame")
        self.start(server={"token_file": token_file})
        first = self.connect()
        first.do("auth sesame")
        strangers = [self.connect() for _ in range(CLIENTS_MAX)]
        self.connect().do("auth sesame", "sync")
        self.assertEqual(strangers[0].file.read(), b"")
        first.do("sync")

    def test_running_out_of_descriptors_neither_spins_nor_exits(self):
        self.start(popen={"preexec_fn": allow_files(40)}, display={"refresh": 0})
        clients = [self.connect() for _ in range(60)]
        self.assertIn(b"limit of open files", clients[-1].file.read())
        clients[0].do("write still here", "sync")
        until(self.daemon.is_asleep, "the daemon to sleep")
        for client in clients[1:]:
            client.close()
        until(lambda: clients[0].stats()["clients"] == 1, "the clients to go")
        self.assertEqual(self.connect().rows()[0], "still here")
