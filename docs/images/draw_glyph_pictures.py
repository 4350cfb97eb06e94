#!/usr/bin/env python3
"""Makes the pictures of docs/glyphs.md from the pixels of a built daemon's emulated display."""
import contextlib
import importlib
import pathlib
import struct
import sys
import zlib
from collections.abc import Iterator
from typing import Any

HERE = pathlib.Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parents[1] / "tests/system"))
harness = importlib.import_module("harness")

Cell = tuple[int, ...]
Grid = list[list[Cell]]

BACKLIGHT, UNLIT, LIT = range(3)
PALETTE = bytes.fromhex("9cc43c 92b838 18280c")
SLOTS = 8
BLANK = (0,) * 8

PANEL = ('line 1 "{thermometer} 21°C in Łódź"', "line 2 Привет!", "goto 1 3", "inverse OK",
         "bar 4 3 16 63", "spark 1 4 1 25 50 100 50 25 0 25 25 50 100 100 50", "big 25 3 2 12:45")
CROWDED = ("line 1 Příliš žluťoučký kůň úpěl ďábelské ódy",
           "line 3 Příliš žluťoučký", "line 4 kůň")
CAPITALS = (("Дверь гаража открыта", "уже двадцать минут.", "Проверьте замок и", "выключите свет."),
            ("Резервне копіювання", "завершено, помилок", "немає. Наступне буде", "у четвер."),
            ("Η θερμοκρασία του", "δωματίου είναι πολύ", "υψηλή. Ελέγξτε την", "ψύξη αμέσως."))


@contextlib.contextmanager
def display(size: str) -> Iterator[Any]:
    daemon = harness.Daemon(display={"size": size})
    try:
        with contextlib.closing(harness.Client(daemon.address)) as client:
            yield client
    finally:
        daemon.stop()


def screen(*commands: str, is_exact: bool, size: str = "40x4") -> Grid:
    with display(size) as client:
        client.do(*commands, "sync")
        if is_exact != (client.stats()["glyphs_degraded"] == 0):
            sys.exit(f"these commands no longer show what the page says: {commands}")
        return list(client.cells())


def big_digits() -> Grid:
    return [*screen("big 1 1 2 0123456789", is_exact=True)[:2], [BLANK] * 40,
            *screen("big 1 1 4 0123456789", is_exact=True)]


def capitals() -> Grid:
    screens = [screen(*(f"line {row} {text}" for row, text in enumerate(rows, 1)),
                      is_exact=False, size="20x4") for rows in CAPITALS]
    return [[*left, BLANK, BLANK, *middle, BLANK, BLANK, *right]
            for left, middle, right in zip(*screens)]


def characters() -> Grid:
    """Every distinct drawing, found by asking for each character that might have one."""
    ranges = ((0x21, 0x7F), (0xA1, 0x2E0), (0x386, 0x492), (0x1E00, 0x1F00), (0x2010, 0x2800),
              (0x30A1, 0x30F7))
    asked = [chr(code) for span in ranges for code in range(*span) if chr(code).isprintable()]
    drawings: dict[Cell, None] = {}
    with display("8x1") as client:
        for start in range(0, len(asked), SLOTS):
            client.do("line 1 " + "".join(asked[start:start + SLOTS]))
            drawings.update(dict.fromkeys(client.cells()[0]))
    cells = [cell for cell in drawings if cell != BLANK]
    return [cells[start:start + 48] for start in range(0, len(cells), 48)]


def built_ins() -> Grid:
    with display("17x1") as client:
        labels = []
        for name in (line.split()[1] for line in client.do("glyphs")):
            client.do(f'line 1 "{{{name}}} {name}"')
            labels.append(client.cells()[0])
    height = -(-len(labels) // 3)
    return [sum(labels[row::height], []) for row in range(height)]


def chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def save(name: str, grid: Grid, scale: int) -> None:
    margin = 2
    width, height = 6 * len(grid[0]) + 2 * margin - 1, 9 * len(grid) + 2 * margin - 1
    dots = [[BACKLIGHT] * width for _ in range(height)]
    for row, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            left = margin + 6 * column
            for y, bits in enumerate(cell, margin + 9 * row):
                dots[y][left:left + 5] = [LIT if bits & 0x10 >> x else UNLIT for x in range(5)]
    lines = (b"\0" + bytes(dot for dot in line for _ in range(scale)) for line in dots)
    header = struct.pack(">IIBBBBB", width * scale, height * scale, 8, 3, 0, 0, 0)
    (HERE / name).write_bytes(
        b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"PLTE", PALETTE)
        + chunk(b"IDAT", zlib.compress(b"".join(line * scale for line in lines), 9))
        + chunk(b"IEND", b""))


if __name__ == "__main__":
    save("glyphs-panel.png", screen(*PANEL, is_exact=True), 3)
    save("glyphs-crowded.png", screen(*CROWDED, is_exact=False), 3)
    save("glyphs-big.png", big_digits(), 3)
    save("glyphs-capitals.png", capitals(), 2)
    save("glyphs-font.png", characters(), 3)
    save("glyphs-built-in.png", built_ins(), 3)
