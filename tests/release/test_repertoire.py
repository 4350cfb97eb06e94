"""Each character, ROM code and built-in glyph keeps its pixels, and big digits their places."""
import unicodedata

from corrections import EXEMPT
from versions import ReleaseTest, frame, kinds

ROMS = ("a00", "a02")
BLOCKS = ((0x20, 0x52F), (0x1E00, 0x27BF), (0x3040, 0x30FF), (0xFF00, 0xFF9F))
# Each of these takes one cell, whatever stands beside it.
CHARACTERS = [chr(code) for first, last in BLOCKS for code in range(first, last + 1)
              if unicodedata.category(chr(code))[0] in "LNPS" and code not in (0xFF9E, 0xFF9F)]
SLOTS = 8


def pixels_of_each(client, texts):
    """Shows a few of the texts at a time, each one cell wide, so that all find a slot."""
    pixels = []
    for start in range(0, len(texts), SLOTS):
        some = texts[start:start + SLOTS]
        client.do(f'line 1 "{"".join(some)}"')
        shown = frame(client)["pixels"]
        pixels += [shown[8 * column:8 * column + 8] for column in range(len(some))]
    return pixels


class Repertoire(ReleaseTest):
    def start(self, **display):
        return [version.start(display=display) for version in self.versions]

    def assert_same_pixels(self, clients, texts, unknown=None):
        """`texts` maps each comparison's name to its text. What showed as `unknown` may change."""
        released, today = (pixels_of_each(client, list(texts.values())) for client in clients)
        self.assertGreater(len(set(released)), 30)
        self.assertEqual([name for name, old, new in zip(texts, released, today)
                          if old not in (new, unknown) and name not in EXEMPT], [])

    def test_characters(self):
        for rom in ROMS:
            clients = self.start(size="16x2", rom=rom)
            texts = {f"character {rom} {c}": "\\" + c if c in '"\\{}' else c for c in CHARACTERS}
            self.assert_same_pixels(clients, texts, unknown=pixels_of_each(clients[0], ["?"])[0])

    def test_rom_codes(self):
        for rom in ROMS:
            texts = {f"code {rom} {code:02X}": f"\\x{code:02X}" for code in range(0x10, 0x100)}
            self.assert_same_pixels(self.start(size="16x2", rom=rom), texts)

    def test_built_in_glyphs(self):
        clients = self.start(size="16x2")
        names = [line.split()[1] for line in clients[0].do("glyphs")]
        self.assert_same_pixels(clients, {f"glyph {name}": f"{{{name}}}" for name in names})

    def test_big_text_covers_the_same_cells(self):
        def covered(client, command):
            client.do("clear", "write " + "x" * 160)
            return kinds(client, command), [
                [c != "x" for c in row.ljust(40)] for row in client.rows()]

        clients = self.start(size="40x4")
        for place in ("1 1 2", "3 3 2", "2 1 4", "36 1 4", "1 2 4", "1 1 3", "41 1 2"):
            for text in (*"0123456789:.-", "12:34", "-1.5", '"1 2"', "1234567890123", "1a"):
                command = f"big {place} {text}"
                self.assertEqual(*(covered(client, command) for client in clients), command)
