"""Several clients share a real daemon at random, and it does what sharing_model.py does.

Set LCDMUX_SEEDS to run more scripts. A failure prints the steps of its script that matter.
"""
import os
import random
import signal

from clock import Clock
from harness import SANITIZE, SystemTest, until
from sharing_model import PRIORITIES, Model
from shortening import shortened

SEEDS = int(os.environ.get("LCDMUX_SEEDS", 6 if SANITIZE else 16))
STEPS = 250
COLUMNS, ROWS = 8, 2
CLIENTS = "ABC"
LETTERS = "abcdefgh"
# Fewer than the chip has slots, so that every pixel is exact.
BITMAPS = [(0x1B, row, 0, 0, 0, 0, 0, row) for row in range(0x1A, 0x20)]
# No ttl is within 500 s of a sum of skips, so the time that the test itself takes does not count.
TTLS, SKIPS = (0, 1500, 1500, 3500), (1000, 2000)
PANE_KEYS = ("column", "row", "width", "height", "ttl")


def in_hex(bitmap):
    return " ".join(f"{row:02X}" for row in bitmap)


def random_command(dice):
    def text():
        cells = dice.choices([*LETTERS, "{own}", "{shared}"], k=dice.randint(1, 5))
        return '"' + "".join(cells) + '"'

    def area():
        column, row = dice.randint(1, COLUMNS), dice.randint(1, ROWS)
        is_too_wide = dice.random() < 0.08
        width = dice.randint(1, COLUMNS - column + 1) + COLUMNS * is_too_wide
        return f"{column} {row} {width} {dice.randint(1, ROWS - row + 1)}"

    screen, pane = dice.choice(("main", "s")), dice.choice(("main", "p", "p", "q"))
    weights = {
        f"screen {screen}": 2,
        f"screen {screen} -priority {dice.choice((*PRIORITIES, 'wrong'))}": 2,
        f"pane {pane}": 4,
        f"pane {pane} {area()}": 4,
        f"ttl {dice.choice(TTLS)}": 4,
        "drop": 2,
        f"defchar {dice.choice(('own', 'own', 'shared'))} {in_hex(dice.choice(BITMAPS))}": 2,
        f"line {dice.randint(1, ROWS)} {text()}": 5,
        f"write {text()}": 3,
        f"goto {dice.randint(1, 4)} {dice.randint(1, ROWS)}": 1,
        "clear": 1,
        f"backlight {dice.choice(('on', 'on', 'red'))}": 0.5,
        "begin": 1,
        "commit": 2,
    }
    return dice.choices(list(weights), weights.values())[0]


def contested_batch(dice, name, other):
    """A batch in a pane that then runs out, or that another client changes, before the commit."""
    screen, pane = f"screen {dice.choice(('main', 's'))}", f"pane {dice.choice(('main', 'p'))}"
    meanwhile = dice.choice(([(other, f"{pane} 1 1 2 1")], [(other, "drop")], [("clock", 2000)],
                             [(other, "reconnect"), ("clock", 2000)]))
    return [*((other, line) for line in ("commit", screen, f"{pane} 1 1 4 2", "ttl 1500",
                                         f"defchar own {in_hex(dice.choice(BITMAPS))}")),
            *((name, line) for line in ("begin", random_command(dice), screen,
                                        dice.choice((pane, pane, "clear")), 'line 1 "ab"',
                                        dice.choice(('line 2 "c"', 'write "{own}"')))),
            *meanwhile, (name, "commit")]


def random_script(seed):
    """Each step is who acts, and what they do. A client tends to send a few commands in a row."""
    dice = random.Random(seed)
    script = []
    while len(script) < STEPS:
        name, other = dice.sample(CLIENTS, 2)
        commands = [(name, random_command(dice)) for _ in range(dice.randint(1, 5))]
        script += dice.choices((
            commands, [(name, "begin"), *commands, (name, "commit")], [(name, "reconnect")],
            [("clock", dice.choice(SKIPS))], [("library", dice.choice(BITMAPS))],
            contested_batch(dice, name, other),
        ), (10, 3, 2, 3, 0.3, 1))[0]
    return script


def listed(lines, kind):
    """The lines of `list` of one kind, as their name and their KEY=VALUE words."""
    return [(words[1], dict(word.split("=", 1) for word in words[2:]))
            for words in map(str.split, lines) if words[0] == kind]


class SharingProperty(SystemTest):
    def sections(self, bitmap):
        return {"display": {"size": f"{COLUMNS}x{ROWS}", "refresh": 0, "max_fps": 1000},
                "glyphs": {"shared": in_hex(bitmap)}}

    def begin_script(self):
        self.doCleanups()
        self.clock = Clock(self)
        self.start(popen=self.clock.popen, **self.sections(BITMAPS[0]))
        self.model = Model(COLUMNS, ROWS, {"shared": BITMAPS[0]})
        self.clients = {}
        self.actors = {name: set() for name in CLIENTS}  # Who else has acted since its `begin`.

        # The viewer learns the font, which also ends the welcome screen, and stays out of the way.
        self.viewer = self.connect()
        self.viewer.do("screen viewer", f"line 1 {LETTERS}")
        self.letters = dict(zip(self.viewer.cells()[0], LETTERS))
        self.viewer.do("drop", "screen viewer")
        for name in CLIENTS:
            self.join(name)

    def join(self, name):
        self.clients[name] = self.connect()
        self.clients[name].do("help bye")  # Its reply shows that the daemon has the client.
        self.model.connect(name)

    def reconnect(self, name):
        self.clients[name].send("bye")
        self.clients[name].file.read()
        self.model.disconnect(name)
        self.join(name)

    def reload(self, bitmap):
        self.daemon.configure(**self.sections(bitmap))
        self.daemon.process.send_signal(signal.SIGHUP)
        until(lambda: f"glyph shared {in_hex(bitmap)}" in self.viewer.do("glyphs"), "the reload")
        self.model.library = {"shared": bitmap}

    def send(self, name, line):
        batch = self.model.clients[name].batch
        is_held = batch is not None and line not in ("begin", "commit")
        if batch is None:
            self.actors[name].clear()
        # The manual leaves open how much an open batch sees of what happens meanwhile. So such a
        # batch gets no command whose effect depends on that, and either reply is right.
        if is_held and self.actors[name] and (
                line == "drop" or not self.model.after(name, [*batch, line])):
            return
        reply = self.clients[name].ask(line)
        is_accepted = self.model.run(name, line)
        if not (is_held and self.actors[name] & set(CLIENTS)):
            self.assertEqual(reply == "success", is_accepted, f"the reply is {reply!r}")
        if is_held:
            self.model.hold(name, line, reply == "success")

    def take(self, who, what):
        if who == "clock":
            self.clock.skip(what, self.viewer)
            self.model.skip(what)
        elif who == "library":
            self.reload(what)
        elif what == "reconnect":
            self.reconnect(who)
        else:
            self.send(who, what)
        for name in set(CLIENTS) - {who}:
            self.actors[name].add(who)

    def assert_same_picture(self):
        self.viewer.do("sync")
        self.viewer.events.clear()
        self.viewer.do("watch")
        frame = dict(word.split("=") for word in self.viewer.event().split(" text=")[0].split()[1:])
        pixels = [int(digit, 32) for digit in frame["pixels"]]
        bitmaps = {(i % COLUMNS, i // COLUMNS): tuple(pixels[8 * i:8 * i + 8])
                   for i in range(COLUMNS * ROWS)}
        cells = {place: self.letters.get(bitmap, bitmap)
                 for place, bitmap in bitmaps.items() if any(bitmap)}
        if pictures := self.model.pictures():
            self.assertIn((cells, frame["backlight"]), pictures)
        else:
            self.assertEqual(cells, {})

    def assert_same_list(self):
        """`list` has what shows, as the model has it, and nothing that the model has forgotten."""
        lines = self.viewer.do("list")
        priorities = {name: words["priority"] for name, words in listed(lines, "screen")}
        panes = {(words["screen"], name): words for name, words in listed(lines, "pane")}
        priorities.pop("viewer", None)
        for screen_name, screen in self.model.screens.items():
            priority = priorities.pop(screen_name, None)
            if priority or any(pane.hides for pane in screen.panes.values()):
                self.assertEqual(priority, screen.priority, f"screen {screen_name}")
            for name, pane in screen.panes.items():
                words = None if pane.has_expired else panes.pop((screen_name, name), None)
                if words or pane.hides:
                    column, row, width, height = pane.area
                    self.assertEqual(
                        words and [int(words[key]) for key in PANE_KEYS],
                        [column + 1, row + 1, width, height, pane.ttl], f"pane {name}")
        priorities.pop("main", None)
        self.assertEqual([*priorities, *panes], [], "these should have gone")

    def failure_of(self, script):
        """The script up to the step at which daemon and model part, and how; or None."""
        self.begin_script()
        for count, step in enumerate(script, 1):
            try:
                self.take(*step)
                self.assert_same_picture()
                self.assert_same_list()
            except AssertionError as error:
                return script[:count], error
        return None

    def test_the_daemon_does_as_the_model_does(self):
        for seed in range(SEEDS):
            if failure := self.failure_of(random_script(seed)):
                script, error = shortened(*failure, self.failure_of)
                steps = "\n".join(f"{who}: {what}" for who, what in script)
                self.fail(f"seed {seed}:\n{steps}\n(the daemon first, then the model) {error}")
