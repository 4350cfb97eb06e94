"""Each case gets an empty bench, and fails by raising AssertionError."""
import decoder
from bench import CHIP_LABEL, CLIENT, HOLDER
from guest import until

# Out of order, so that a line's offset is never its place in the request.
FOUR_BITS = {"rs": 7, "rw": 2, "e": 8, "d4": 21, "d5": 20, "d6": 13, "d7": 18, "backlight": 4}
TWO_ENABLES = {**FOUR_BITS, "e2": 3}
EIGHT_BITS = {**FOUR_BITS, "d0": 11, "d1": 9, "d2": 23, "d3": 1}
YWROBOT = {"rs": 0, "rw": 1, "e": 2, "backlight": 3, "d4": 4, "d5": 5, "d6": 6, "d7": 7}
ADAFRUIT = {"rs": 1, "e": 2, "d4": 3, "d5": 4, "d6": 5, "d7": 6, "backlight": 7}

I2C_FUNC_SMBUS_BYTE, I2C_FUNC_SMBUS_BYTE_DATA = 0x060000, 0x180000
KEY_ENTER, KEY_UP = 28, 103

GLYPHS = {
    "bell": (0x04, 0x0E, 0x0E, 0x0E, 0x1F, 0x00, 0x04, 0x00),
    "stairs": (0x10, 0x18, 0x1C, 0x1E, 0x1F, 0x01, 0x03, 0x07),
    "weave": (0x15, 0x0A, 0x15, 0x0A, 0x11, 0x0E, 0x13, 0x19),
}
ROWS = (("bell", "The quick brown fox jumps over the lazy dog"),
        ("stairs", "0123456789 +-*/=<>()[]!?#$%&@:;,._^|'0123"),
        ("weave", "PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS"),
        ("bell", "Sphinx of black quartz, judge my vow: 42"))
DEGREE_IN_ROM_A00 = 0xDF

CASES = []


def case(function):
    CASES.append(function)
    return function


def draw(bench, columns):
    """Fills every cell of four rows, and returns what they must hold."""
    rows = [(glyph, text[:columns - 2]) for glyph, text in ROWS]
    bench.do(*(f"defchar {name} {bytes(pixels).hex()}" for name, pixels in GLYPHS.items()),
             *(f'line {number} "{{{glyph}}}{text}°"'
               for number, (glyph, text) in enumerate(rows, 1)), "sync")
    return [[GLYPHS[glyph], *text.encode(), DEGREE_IN_ROM_A00] for glyph, text in rows]


def assert_shows(wiring, states, expected):
    module = decoder.Module(wiring)
    for pins in states:
        module.drive(pins)
    for row, (shown, wanted) in enumerate(zip(module.rows(len(expected[0])), expected), 1):
        for column, (cell, right) in enumerate(zip(shown, wanted), 1):
            assert cell == right, f"column {column} of row {row} holds {cell}, not {right}"
    assert module.level("backlight"), "the backlight is off"


def assert_says(text, *phrases):
    for phrase in phrases:
        assert phrase in text, f"{phrase!r} is not in {text!r}"


def display(backend, size="20x4"):
    """Without refreshes the bus is at rest after a sync, so the trace ends on a whole picture."""
    return {"backend": backend, "size": size, "refresh": 0}


@case
def gpio_4x40_with_two_enables_by_label_and_names(bench):
    bench.plug_chip()
    names = {signal: f"GPIO{offset}" for signal, offset in TWO_ENABLES.items()}
    bench.start(display=display("gpio", "4x40"), gpio={"chip": CHIP_LABEL, **names})
    expected = draw(bench, 40)
    assert_shows(TWO_ENABLES, decoder.gpio_states(bench.trace()), expected)


@case
def gpio_20x4_on_8_bits_by_path_and_offsets(bench):
    path = bench.plug_chip()
    bench.start(display=display("gpio"), gpio={"chip": path, **EIGHT_BITS})
    expected = draw(bench, 20)
    assert_shows(EIGHT_BITS, decoder.gpio_states(bench.trace()), expected)


@case
def gpio_picture_returns_with_an_unplugged_chip(bench):
    bench.plug_chip()
    bench.start(display=display("gpio"), gpio={"chip": CHIP_LABEL, **FOUR_BITS})
    expected = draw(bench, 20)
    bench.unplug_chip()
    assert_says(bench.ask("backlight off", "sync")[-1], "huh?")
    bench.do("backlight on")
    bench.plug_chip()
    until(lambda: bench.ask("sync") == ["success"], "the display to come back")
    assert_shows(FOUR_BITS, decoder.gpio_states(bench.trace()), expected)


@case
def gpio_line_in_use_names_its_holder(bench):
    path = bench.plug_chip()
    refusal = bench.refusal(display=display("gpio"), gpio={"chip": path, **FOUR_BITS, "d6": 0})
    assert_says(refusal, f'line 0 of {path} is held by "{HOLDER}"')


def check_pcf8574(bench, functionality, longest_write):
    bench.plug_adapter(0x27, functionality)
    bench.start(display=display("i2c"), i2c={"device": "/dev/i2c-0"})
    expected = draw(bench, 20)
    writes = list(decoder.smbus_writes(bench.trace(), 0x27))
    assert_shows(YWROBOT, decoder.pcf8574_states(writes), expected)
    longest = max(map(len, writes))
    assert longest == longest_write, f"the longest write has {longest} bytes, not {longest_write}"


@case
def pcf8574_20x4_by_smbus_blocks(bench):
    check_pcf8574(bench, None, longest_write=33)


@case
def pcf8574_20x4_by_smbus_byte_data(bench):
    check_pcf8574(bench, I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA, longest_write=2)


@case
def pcf8574_20x4_by_smbus_single_bytes(bench):
    check_pcf8574(bench, I2C_FUNC_SMBUS_BYTE, longest_write=1)


@case
def mcp23008_20x4_by_smbus_blocks(bench):
    bench.plug_adapter(0x20)
    bench.start(display=display("i2c"), i2c={"device": "/dev/i2c-0", "address": "0x20",
                                             "expander": "mcp23008", "wiring": "adafruit"})
    expected = draw(bench, 20)
    writes = decoder.smbus_writes(bench.trace(), 0x20)
    assert_shows(ADAFRUIT, decoder.mcp23008_states(writes), expected)


@case
def i2c_wrong_address_is_reported_with_its_remedy(bench):
    bench.plug_adapter(0x3F)
    bench.start(display=display("i2c"), i2c={"device": "/dev/i2c-0"})
    bench.await_output("lcdmuxd", "the display is unreachable")
    for report in (bench.ask("sync")[0], bench.output("lcdmuxd")):
        assert_says(report, "no answer from 0x27 on /dev/i2c-0", "try address = 0x3F")
    assert not list(decoder.smbus_writes(bench.trace(), 0x3F)), "it wrote to 0x3F unasked"


def listen_for_keys(bench):
    bench.spawn("client", CLIENT)
    bench.feed("client", "hello", "client_add_key -exclusively Up Enter", "screen_add s")
    bench.await_output("client", "listen s")


def assert_keys(bench, *expected):
    bench.await_output("client", f"key {expected[-1]}")
    keys = [line[4:] for line in bench.output("client").splitlines() if line.startswith("key ")]
    assert keys == list(expected), f"the client got the keys {keys}, not {list(expected)}"


@case
def gpio_buttons_give_one_key_for_each_press(bench):
    bench.plug_chip()
    bench.start(keys={"chip": CHIP_LABEL, "button": "Up GPIO5\nbutton = Enter 6 active-high"})
    listen_for_keys(bench)
    bench.pull(5, "down")
    assert_keys(bench, "Up")
    bench.pull(5, "up")
    bench.pull(6, "up")
    assert_keys(bench, "Up", "Enter")


@case
def input_device_gives_one_key_for_each_press(bench):
    bench.spawn("keyboard", "keyboard")
    until(lambda: "/event0" in bench.guest.run("find /dev -name 'event*'"), "the keyboard")
    bench.start(keys={"device": "/dev/input/event0"})
    listen_for_keys(bench)
    bench.feed("keyboard", str(KEY_UP), str(KEY_ENTER))
    assert_keys(bench, "Up", "Enter")
