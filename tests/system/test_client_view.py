"""lcdmux watch, into a pipe and in a real terminal, and lcdmux snapshot."""
import os
import signal
import struct
import zlib

from client_harness import ClientTest
from harness import BELL, LCDMUX, run, until


def read_png(data):
    """Returns rows of RGBA bytes."""
    width, height = struct.unpack(">II", data[16:24])
    packed, offset = b"", 8
    while offset < len(data):
        length, kind = struct.unpack(">I4s", data[offset:offset + 8])
        packed += data[offset + 8:offset + 8 + length] * (kind == b"IDAT")
        offset += length + 12
    raw, stride = zlib.decompress(packed), 4 * width + 1
    rows = [bytearray(stride + 3)]
    for y in range(height):
        kind, above = raw[y * stride], rows[-1]
        row = bytearray(4) + raw[y * stride + 1:(y + 1) * stride]
        for x in range(4, len(row)):
            a, b, c = row[x - 4], above[x], above[x - 4]
            guess = (min((a, b, c), key=lambda v: abs(a + b - c - v)) if kind == 4
                     else (0, a, b, (a + b) // 2)[kind])
            row[x] = (row[x] + guess) & 0xFF
        rows.append(row)
    return [row[4:] for row in rows[1:]]


class View(ClientTest):
    def draw(self, size):
        self.start(display={"size": size})
        self.client = self.connect()
        self.client.do(f"defchar b {BELL}", 'write "{b} Door|open"', "sync")

    def draw_tall(self):
        """A glyph that reaches the eleventh row, a letter with a tail, and the cursor."""
        self.start(display={"size": "8x1", "font": "5x10"})
        self.client = self.connect()
        self.client.do("defchar t 01 02 04 08 10 11 0A 04 0E 1B 15", r'write "{t}\xE7A"',
                       "cursor underline", "sync")
        cells = self.client.cells()[0]
        self.assertEqual((cells[0][8:], cells[3][10]), ((0x0E, 0x1B, 0x15), 0x1F))

    def assert_pixels(self, is_dark, height=8):
        """`is_dark` takes a place in the grid, which has gaps between the cells."""
        expected = self.client.do("dump pixels")
        self.assertEqual(["".join(".#"[is_dark(x + x // 5, y + y // height)]
                                  for x in range(len(line)))
                          for y, line in enumerate(expected)], expected)


class Pipe(View):
    def test_frames_are_as_dump_prints_them(self):
        self.draw("20x4")
        self.client.do("cursor underline", "sync")
        self.assertEqual(self.succeed("watch", "--frames", 1), self.succeed("dump") + "\n")
        self.assertEqual(self.succeed("watch", "--pixels", "--frames", 1),
                         self.succeed("dump", "pixels") + "\n")

    def test_tall_cells_are_as_dump_prints_them(self):
        self.draw_tall()
        self.assertEqual(self.succeed("watch", "--pixels", "--frames", 1),
                         self.succeed("dump", "pixels") + "\n")

    def test_the_options_of_one_view_are_refused_elsewhere(self):
        self.draw("8x2")
        self.assert_fails(2, "--scale is for snapshot", "watch", "--frames", 1, "--scale", 4)
        self.assert_fails(2, "are for watch", "--pixels", "dump")

    def test_watching_outlasts_a_restart_with_another_size(self):
        self.draw("20x4")
        job = self.spawn(LCDMUX, "watch")
        until(lambda: "Door" in job.output())
        self.daemon.stop()
        self.start(port=self.daemon.port, display={"size": "8x1"})
        self.succeed("write", "again")
        until(lambda: "|again   |\n\n" in job.output())


class Snapshot(View):
    def test_every_dot_is_in_the_picture(self):
        self.draw("8x2")
        path = self.scratch() / "panel.png"
        self.succeed("snapshot", path, "--scale", 4)
        rows = read_png(path.read_bytes())
        left, top = (len(rows[0]) // 4 - 47 * 4) // 2 + 1, (len(rows) - 17 * 4) // 2 + 1
        self.assert_pixels(lambda x, y: rows[top + 4 * y][4 * (left + 4 * x) + 1] < 80)
        self.assertEqual(self.succeed("snapshot", "--scale=4", "-", text=False), path.read_bytes())
        self.client.do("backlight off")
        self.assertNotEqual(self.succeed("snapshot", "--scale=4", "-", text=False),
                            path.read_bytes())

    def test_every_dot_of_tall_cells_is_in_the_picture(self):
        self.draw_tall()
        rows = read_png(self.succeed("snapshot", "-", text=False))
        left, top = (len(rows[0]) // 4 - 47 * 6) // 2 + 1, (len(rows) - 11 * 6) // 2 + 1
        self.assert_pixels(lambda x, y: rows[top + 6 * y][4 * (left + 6 * x) + 1] < 80, 11)

    def test_failures_are_named_and_keep_the_old_file(self):
        self.draw("8x2")
        path = self.scratch() / "panel.png"
        self.assert_fails(2, "cannot be written: No such file", "snapshot", path / "x.png")
        self.assert_fails(2, "No space left", "snapshot", "/dev/full")
        path.write_text("old")
        self.daemon.stop()
        self.assert_fails(3, "Connection refused", "snapshot", path)
        self.assertEqual(path.read_text(), "old")


class Terminal(View):
    def tmux(self, *words):
        return run(self.need("tmux"), "-u", "-f", "/dev/null", "-S", self.folder / "tmux", *words,
                   env=self.environment(LC_ALL="C.UTF-8", SHELL="/bin/sh")).stdout

    def watch(self, columns, flags=""):
        self.need("tmux")
        self.folder = self.scratch()
        script = (f"cd {self.folder}; stty -g >before; echo hint; "
                  f"sh -c 'echo $$ >pid; exec {LCDMUX} watch {flags}' 2>&1; "
                  "stty -g >after; echo finished; cat")
        self.tmux("new-session", "-d", "-x", columns, "-y", 24, "trap : INT; " + script)
        self.addCleanup(self.tmux, "kill-server")
        return self.await_screen("▀" * 10)

    def await_screen(self, text):
        def shows():
            screen = self.tmux("capture-pane", "-p")
            return text in screen and screen.rstrip().splitlines()
        return until(shows, f"the terminal to show {text!r}")

    def test_text_is_redrawn_in_place_and_a_signal_restores_the_terminal(self):
        self.draw("20x4")
        for number in (signal.SIGINT, signal.SIGTERM):
            self.watch(80)
            self.tmux("send-keys", "typed", "Enter")
            self.client.do(f"line 4 \033[2J {number.name}")
            lines = self.await_screen(number.name)
            self.assertEqual((lines[0], lines[2].strip(), len(lines)), ("hint", "▒ Door|open", 7))
            os.kill(int((self.folder / "pid").read_text()), number)
            self.assertEqual(self.await_screen("finished")[:7], lines)
            self.assertEqual((self.folder / "after").read_text(),
                             (self.folder / "before").read_text())
            self.assertEqual(self.tmux("display", "-p", "#{cursor_flag}#{wrap_flag}"), "11\n")
            self.tmux("kill-server")

    def test_half_blocks_show_every_pixel(self):
        self.draw("16x2")
        lines = [line[2:].ljust(99) for line in self.watch(99, "--pixels")[2:]]
        self.assert_pixels(lambda x, y: lines[y // 2][x] in ("▀█", "▄█")[y % 2])

    def test_half_blocks_show_every_pixel_of_tall_cells(self):
        self.draw_tall()
        lines = [line[2:].ljust(51) for line in self.watch(51, "--pixels")[2:]]
        self.assert_pixels(lambda x, y: lines[y // 2][x] in ("▀█", "▄█")[y % 2], 11)

    def test_braille_shows_every_pixel(self):
        self.draw("40x4")
        lines = [line[2:].ljust(124).replace(" ", "\u2800")
                 for line in self.watch(124, "--pixels")[2:]]
        dots = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
        self.assert_pixels(lambda x, y: bool(ord(lines[y // 4][x // 2]) & dots[y % 4][x % 2]))

    def test_a_narrow_window_shows_text_and_glyphs_until_it_grows(self):
        self.draw("40x4")
        self.watch(80, "--pixels")
        lines = self.await_screen("▄███▄")
        self.assertIn("Door|open", lines[2])
        self.assertIn("124x12", lines[7])
        self.tmux("resize-window", "-x", 124)
        until(lambda: len(self.await_screen("hint")) == 12 and
              "Door" not in self.tmux("capture-pane", "-p"))

    def test_a_lost_connection_is_shown(self):
        self.draw("20x4")
        self.watch(80)
        self.daemon.stop()
        self.await_screen("Reconnecting")
        self.start(port=self.daemon.port, display={"size": "16x2"})
        self.succeed("write", "back")
        until(lambda: len(self.await_screen("back")) == 5)
