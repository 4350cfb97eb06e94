"""After any sequence of commands the emulated glass shows what a model of the protocol expects."""
import random

from harness import SystemTest

LETTERS = "abcXYZ019 .,"
GLYPH_NAMES = "pq"
PANE_NAMES = "AB"  # With main, at most six glyphs: they always fit a controller.


class Pane:
    def __init__(self, column, row, width, height):
        self.column, self.row, self.width, self.height = column, row, width, height
        self.glyphs = {}
        self.clear()

    def clear(self):
        self.rows = [self.padded([]) for _ in range(self.height)]
        self.printed = 0

    def padded(self, text, indent=0):
        return ([" "] * indent + text + [" "] * self.width)[:self.width]


class Model:
    """Each method picks a command, applies it here, and returns it for the daemon."""

    def __init__(self, seed, columns, rows):
        self.dice = random.Random(seed)
        self.pane = self.main = Pane(0, 0, columns, rows)
        self.panes = {"main": self.main}
        self.at = 0

    def text(self):
        inks = [*LETTERS, *(f"{{{name}}}" for name in self.pane.glyphs)]
        text = self.dice.choices(inks, k=self.dice.randrange(2 * self.pane.width))
        return text, '"' + "".join(text) + '"'

    def write(self):
        text, quoted = self.text()
        for ink in text:
            row, column = divmod(self.at, self.pane.width)
            if row < self.pane.height:
                self.pane.rows[row][column] = ink
            self.at += 1
        return f"write {quoted}"

    def goto(self):
        self.at = self.dice.randrange(self.pane.width * self.pane.height)
        return f"goto {self.at % self.pane.width + 1} {self.at // self.pane.width + 1}"

    def line(self):
        text, quoted = self.text()
        row, spare = self.dice.randrange(self.pane.height), max(self.pane.width - len(text), 0)
        option, indent = self.dice.choice([("", 0), ("-center", spare // 2), ("-right", spare)])
        self.pane.rows[row] = self.pane.padded(text, indent)
        return f"line {option} {row + 1} {quoted}"

    def print(self):
        text, quoted = self.text()
        if self.pane.printed == self.pane.height:
            self.pane.rows.append(self.pane.rows.pop(0))
        self.pane.printed = min(self.pane.printed + 1, self.pane.height)
        self.pane.rows[self.pane.printed - 1] = self.pane.padded(text)
        return f"print {quoted}"

    def clear(self):
        self.pane.clear()
        self.at = 0
        return "clear"

    def defchar(self):
        name = self.dice.choice(GLYPH_NAMES)
        self.pane.glyphs[name] = tuple(self.dice.randrange(32) for _ in range(8))
        return f"defchar {name} " + ",".join(map(hex, self.pane.glyphs[name]))

    def select(self):
        name, place = self.dice.choice(["main", *PANE_NAMES]), ""
        if name not in self.panes:
            column, row = map(self.dice.randrange, (self.main.width, self.main.height))
            size = (self.dice.randint(1, self.main.width - column),
                    self.dice.randint(1, self.main.height - row))
            self.panes[name] = Pane(column, row, *size)
            place = f"{column + 1} {row + 1} {size[0]} {size[1]}"
        self.pane, self.at = self.panes[name], 0
        return f"pane {name} {place}"

    def drop(self):
        if self.pane is self.main:
            return self.clear()
        self.panes = {name: pane for name, pane in self.panes.items() if pane is not self.pane}
        self.pane, self.at = self.main, 0
        return "drop"

    def command(self):
        return self.dice.choice([self.write, self.write, self.goto, self.line, self.print,
                                 self.defchar, self.defchar, self.select, self.drop])()

    def cells(self, font):
        cells = [[None] * self.main.width for _ in range(self.main.height)]
        for pane in self.panes.values():
            for y, inks in enumerate(pane.rows):
                cells[pane.row + y][pane.column:pane.column + pane.width] = [
                    font.get(ink) or pane.glyphs[ink.strip("{}")] for ink in inks]
        return cells


class GlassEqualsFrame(SystemTest):
    def learn_font(self, client):
        font = {}
        for letter in LETTERS:
            client.do(f'line 1 "{letter}"')
            font[letter] = client.cells()[0][0]
        self.assertEqual(len(set(font.values())), len(LETTERS))
        client.do("clear")
        return font

    def test_on_every_kind_of_geometry(self):
        for seed, size in enumerate([(8, 1), (16, 1), (16, 2), (20, 4), (40, 4), (80, 4)]):
            self.start(display={"size": "%dx%d" % size, "refresh": 0.02})
            client = self.connect()
            font, model = self.learn_font(client), Model(seed, *size)
            for step in range(150):
                commands = [model.command() for _ in range(model.dice.randint(1, 5))]
                if model.dice.randrange(4) == 0:
                    commands = ["begin", *commands, "commit"]
                client.do(*commands)
                self.assertEqual(client.cells(), model.cells(font), (size, step, commands))
