"""The same seeded scripts go to Debian's LCDd and to lcdmuxd. docs/lcdproc.md has the differences,
and the scripts keep clear of those."""
import random
import string

import peers
from harness import until

END = "end_of_command"
NUMBERS = ("0", "1", "2", "4", "9", "21", "300", "-1", "x", "3.5", '"2"', "{3}", '""')
SCREEN_VALUES = NUMBERS + ("on", "off", "open", "toggle", "info", "foreground", "under", "INFO")
SCREEN_OPTIONS = ("name", "wid", "hgt", "priority", "duration", "heartbeat", "backlight", "cursor",
                  "cursor_x", "cursor_y", "colour")
WIDGETS = {"string": "nnt", "title": "t", "hbar": "nnn", "vbar": "nnn", "icon": "nni", "num": "nn",
           "scroller": "nnnnd0t", "frame": "nnnnnnd0"}
ITEMS = ("menu", "action", "checkbox", "ring", "slider", "numeric", "alpha", "ip")
ITEM_OPTIONS = ("text is_hidden value allow_gray strings mintext maxtext minvalue maxvalue stepsize"
                " allow_caps allow_noncaps allow_numbers allowed_extra v6 menu_result next prev"
                " colour").split()
ITEM_VALUES = ("1", "12", "0x10", "1x", "true", "false", "on", "gray", "quit", "_quit_", "ring")


def quoted(dice, text):
    return dice.choice(('"%s"', "{%s}")) % text.replace('"', '\\"')


def any_text(dice, longest):
    alphabet = string.ascii_letters + string.digits + '   "%:'
    return quoted(dice, "".join(dice.choices(alphabet, k=dice.randint(0, longest))))


def screen_command(dice):
    screen = dice.choice("aaaab")
    options = " ".join(f"{dice.choice(('-', ''))}{dice.choice(SCREEN_OPTIONS)}  "
                       f"{dice.choice(SCREEN_VALUES)}" for _ in range(dice.randint(0, 3)))
    return dice.choice((f"screen_set {screen} {options}", f"screen_set {screen} {options} -wid ",
                        f"screen_add {screen}", "screen_del b"))


def widget_command(dice):
    kind = dice.choice(list(WIDGETS))
    makers = {"n": lambda: dice.choice(NUMBERS), "t": lambda: any_text(dice, 9), "0": lambda: "0",
              "d": lambda: dice.choice("hvmx"), "i": lambda: dice.choice(("FF", "Stop", "nope"))}
    values = [makers[letter]() for letter in WIDGETS[kind]]
    values = dice.choice((values, values, values, values[1:], values + ["1"]))
    return f"widget_set {dice.choice('aaaaz')} {kind} {' '.join(values)}"


def session_command(dice):
    words = dice.choices(("A", "B", "C", "on", "off", "5", "name"), k=dice.randint(0, 3))
    command = dice.choice((
        "hello", "noop", "info", "client_set", "client_set -name", "backlight", "output", "sleep",
        "client_add_key", "client_add_key -shared", "client_add_key -exclusively", "nonsense",
        "client_add_key -odd", "screen_del", "widget_add a", "widget_del a", 'widget_set "a'))
    return " ".join([command, *words])


def menu_command(dice):
    item = dice.choice(ITEMS + ("nope",))
    options = " ".join(f"-{dice.choice(ITEM_OPTIONS)} {dice.choice(ITEM_VALUES)}"
                       for _ in range(dice.randint(0, 3)))
    fresh = f"i{dice.randrange(60)}"
    return dice.choice((f'menu_set_item "" {item} {options}', f'menu_set_item "" {item} -text',
                        f"menu_add_item menu {fresh} {item} Text {options}",
                        f"menu_add_item nope {fresh} {item}", f"menu_set_main {item}"))


def still_screen(dice, columns, rows):
    """Commands that draw text which does not move, and which stays inside any frame."""
    yield from ("screen_add s", "widget_add s f frame",
                f"widget_set s f 3 2 {columns} {rows} {columns} {rows - 1} v 0")
    for name in range(dice.randint(2, 7)):
        left, top = dice.randint(0, columns), dice.randint(0, rows + 1)
        right, direction = dice.randint(1, columns + 3), dice.choice("hvm")
        box = f"{max(left, 1)} {top} {right} {top + dice.randint(0, 2)}"
        kind, values = dice.choice((
            ("string", f"{left} {top} {any_text(dice, 30)}"),
            ("string -in f", f"{dice.randint(1, 5)} {top} {any_text(dice, 8)}"),
            ("title", any_text(dice, columns - 6)),
            ("scroller", f"{box} {direction} 0 {any_text(dice, 50)}")))
        yield from (f"widget_add s {name} {kind}", f"widget_set s {name} {values}")
        if dice.random() < 0.15 and "-in" not in kind:
            yield f"widget_del s {name}"


def kinds_of_replies(client, commands):
    """For each command, the first word of each of its replies."""
    kinds = []
    for start in range(0, len(commands), 50):  # LCDd loses a line that two reads split.
        batch = commands[start:start + 50]
        client.send(*(line for command in batch for line in (command, END)))
        for command in batch:
            replies = iter(lambda: None if END in (line := client.reply()) else line, None)
            kinds.append((command, [reply.split()[0] for reply in replies]))
    return kinds


def as_text_driver_shows(rows):
    return [row.translate(str.maketrans("█↑↓", "#^v")) for row in rows]


class Reference(peers.DialectTest):
    def start_both(self, size, **options):
        self.lcdd = peers.LCDd(size, **options)
        self.addCleanup(self.lcdd.stop)
        self.start(display={"size": size})
        self.eye = self.connect()
        self.theirs, self.ours = self.greet(self.lcdd.address), self.greet()

    def assert_same_replies(self, commands):
        theirs = kinds_of_replies(self.theirs, commands)
        for (command, expected), (_, got) in zip(theirs, kinds_of_replies(self.ours, commands)):
            got = ["Text" if kind == "lcdmux" else kind for kind in got]  # Of `info`.
            self.assertEqual(got, expected, command)

    def assert_same_cells(self, cause):
        ours = as_text_driver_shows(self.eye.rows())
        try:
            until(lambda: self.lcdd.rows() == ours)
        except AssertionError:
            self.assertEqual(ours, self.lcdd.rows(), cause)

    def test_the_greeting_is_the_same(self):
        self.start_both("16x2")
        self.assertEqual(self.ours.ask("hello"), self.theirs.ask("hello"))

    def test_a_first_hello_with_arguments_is_answered_alike(self):
        self.start_both("16x2")
        self.theirs, self.ours = self.connect(self.lcdd.address), self.connect()
        self.assert_same_replies(["hello there"])

    def test_replies_are_as_many_and_of_the_same_kind(self):
        self.start_both("20x4")
        dice = random.Random(1)
        makers = (screen_command, widget_command, session_command, menu_command)
        self.assert_same_replies(
            ['menu_add_item "" early action', "client_set -name c", "screen_add a"]
            + [f"widget_add a {kind} {kind}" for kind in WIDGETS]
            + [f'menu_add_item "" {kind} {kind}' for kind in ITEMS]
            + [dice.choice(makers)(dice) for _ in range(1500)])

    def test_still_screens_have_the_same_text_in_the_same_cells(self):
        for columns, rows in ((16, 2), (20, 4), (40, 4)):
            self.start_both(f"{columns}x{rows}")
            for seed in range(10):
                script = ["screen_del s", *still_screen(random.Random(seed), columns, rows)]
                self.assert_same_replies(script)
                self.assert_same_cells("\n".join(script))

    def test_the_same_keys_give_the_same_menu_events(self):
        self.start_both("20x4", has_keys=True)
        self.assert_same_replies([
            "client_set name c", 'menu_add_item "" m menu M', "menu_add_item m a action A",
            "menu_add_item m c checkbox C -allow_gray true",
            r'menu_add_item m r ring R -strings "x\ty\tz"',
            "menu_add_item m s slider S -value 40 -stepsize 40",
            "menu_add_item m n numeric N -value 4 -minvalue -50",
            "menu_add_item m t alpha T -value AB", "menu_add_item m i ip I",
            'menu_add_item m q action Q -next _quit_', 'menu_set_item "" s -next n', "menu_goto m"])
        keys = ("Enter Down Enter Right Left Down Left Enter Enter Down Enter Up Right Left Enter "
                "Up Right Down Right Up Up Enter Down Down Enter Down Right Up Right Up Enter "
                "Escape Enter Up Up Enter Up Right Down Right Right Right Up Enter Down Enter")
        self.press(keys)
        until(lambda: " M " in (self.lcdd.rows() or [""])[0], "LCDd to open the menu")
        for key in keys.split():
            self.lcdd.press(key)
        ours = self.events(self.ours)
        self.assertEqual(ours[-2:], ["menuevent select q", "menuevent leave m"])
        self.assertEqual(ours, [self.theirs.event() for _ in ours])
