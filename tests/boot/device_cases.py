"""The GPIO and I2C backends and the keys, on the kernel's real interfaces."""
import decoder
from bench import CLIENT, Bench
from board import CHIP_LABEL, FILES, YWROBOT
from cases import assert_equal, assert_says, case_on
from guest import until

# Out of order, so that a line's offset is never its place in the request.
FOUR_BITS = {"rs": 7, "rw": 2, "e": 8, "d4": 21, "d5": 20, "d6": 13, "d7": 18, "backlight": 4}
TWO_ENABLES = {**FOUR_BITS, "e2": 3}
EIGHT_BITS = {**FOUR_BITS, "d0": 11, "d1": 9, "d2": 23, "d3": 1}
ADAFRUIT = {"rs": 1, "e": 2, "d4": 3, "d5": 4, "d6": 5, "d7": 6, "backlight": 7}

SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_I2C_BLOCK = 0x0060000, 0x0180000, 0xC000000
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

case = case_on(Bench)


def draw(bench, columns):
    """Fills every cell of four rows, and returns what they must hold."""
    rows = [(glyph, text[:columns - 2]) for glyph, text in ROWS]
    bench.do(*(f"defchar {name} {bytes(pixels).hex()}" for name, pixels in GLYPHS.items()),
             *(f'line {number} "{{{glyph}}}{text}°"'
               for number, (glyph, text) in enumerate(rows, 1)), "sync")
    return [[GLYPHS[glyph], *text.encode(), DEGREE_IN_ROM_A00] for glyph, text in rows]


def assert_shows(wiring, states, expected):
    module = decoder.Module(wiring, states)
    for row, (shown, wanted) in enumerate(zip(module.rows(len(expected[0])), expected), 1):
        for column, (cell, right) in enumerate(zip(shown, wanted), 1):
            assert cell == right, f"column {column} of row {row} holds {cell}, not {right}"
    assert module.level("backlight"), "the backlight is off"


def display(backend, size="20x4"):
    """Without refreshes the bus is at rest after a sync, so the log ends on a whole picture."""
    return {"backend": backend, "size": size, "refresh": 0}


@case
def gpio_4x40_with_two_enables_by_label_and_names(bench):
    """This must come before any case that removes a chip in use; module/board.c says why."""
    bench.board.plug_chip(has_names=True)
    names = {signal: f"GPIO{offset}" for signal, offset in TWO_ENABLES.items()}
    bench.start(display=display("gpio", "4x40"), gpio={"chip": CHIP_LABEL, **names})
    expected = draw(bench, 40)
    assert_shows(TWO_ENABLES, decoder.gpio_states(bench.board.log()), expected)


@case
def gpio_20x4_on_8_bits_by_path_and_offsets(bench):
    path = bench.board.plug_chip()
    bench.start(display=display("gpio"), gpio={"chip": path, **EIGHT_BITS})
    expected = draw(bench, 20)
    assert_shows(EIGHT_BITS, decoder.gpio_states(bench.board.log()), expected)


@case
def gpio_picture_returns_with_an_unplugged_chip(bench):
    bench.board.plug_chip()
    bench.start(display=display("gpio"), gpio={"chip": CHIP_LABEL, **FOUR_BITS})
    expected = draw(bench, 20)
    bench.board.set(gpio_plugged=0)
    assert_says(bench.ask("backlight off", "sync")[-1], "huh?")
    bench.do("backlight on")
    bench.board.plug_chip()
    until(lambda: bench.ask("sync") == ["success"], "the display to come back")
    assert_shows(FOUR_BITS, decoder.gpio_states(bench.board.log()), expected)


@case
def gpio_line_in_use_names_its_holder(bench):
    path = bench.board.plug_chip()
    bench.start(display=display("gpio"), gpio={"chip": path, **FOUR_BITS})
    refusal = bench.refusal(server={"listen": "127.0.0.1:13998"}, display=display("gpio"),
                            gpio={"chip": path, **FOUR_BITS})
    assert_says(refusal, f'of {path} is held by "lcdmux"')


def check_pcf8574(bench, **adapter):
    """Returns the length of the longest write."""
    bench.board.plug_adapter(**adapter)
    bench.start(display=display("i2c"))
    expected = draw(bench, 20)
    writes = decoder.i2c_writes(bench.board.log())
    assert_shows(YWROBOT, decoder.pcf8574_states(writes), expected)
    return max(map(len, writes))


@case
def pcf8574_20x4_by_plain_i2c(bench):
    assert check_pcf8574(bench) > 33, "no write was longer than an SMBus block"


@case
def pcf8574_20x4_on_an_adapter_that_refuses_long_writes(bench):
    check_pcf8574(bench, write_max=61)


@case
def pcf8574_20x4_by_smbus_blocks(bench):
    functionality = SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_I2C_BLOCK
    assert_equal(check_pcf8574(bench, functionality=functionality), 33)


@case
def pcf8574_20x4_by_smbus_byte_data(bench):
    assert_equal(check_pcf8574(bench, functionality=SMBUS_BYTE | SMBUS_BYTE_DATA), 2)


@case
def pcf8574_20x4_by_smbus_single_bytes(bench):
    assert_equal(check_pcf8574(bench, functionality=SMBUS_BYTE), 1)


@case
def mcp23008_20x4_by_smbus_blocks(bench):
    bench.board.plug_adapter(0x20, SMBUS_BYTE | SMBUS_BYTE_DATA | SMBUS_I2C_BLOCK)
    bench.start(display=display("i2c"),
                i2c={"address": "0x20", "expander": "mcp23008", "wiring": "adafruit"})
    expected = draw(bench, 20)
    assert_shows(ADAFRUIT, decoder.mcp23008_states(decoder.i2c_writes(bench.board.log())), expected)


@case
def i2c_wrong_address_is_reported_with_its_remedy(bench):
    bench.board.plug_adapter(0x3F)
    bench.start(display=display("i2c"))
    bench.await_output("lcdmuxd", "the display is unreachable")
    for report in (bench.ask("sync")[0], bench.output("lcdmuxd")):
        assert_says(report, "no answer from 0x27 on /dev/i2c-1", "try address = 0x3F")
    assert_equal(bench.board.log(), "")


@case
def i2c_second_daemon_is_refused_before_it_writes(bench):
    check_pcf8574(bench)
    bench.board.set(log_size=0)
    assert_says(bench.refusal(display=display("i2c")), "another lcdmuxd has the port")
    assert_says(bench.refusal(server={"listen": "127.0.0.1:13998"}, display=display("i2c")), "0x27")
    assert_equal(bench.board.log(), "")


@case
def i2c_adapter_can_be_unplugged_from_an_idle_daemon(bench):
    bench.board.plug_adapter()
    bench.start(display=display("i2c"))
    expected = draw(bench, 20)
    bench.spawn("unplug", f"sh -c 'echo 0 >{FILES}/i2c_plugged; echo unplugged'")
    bench.await_output("unplug", "unplugged")
    bench.board.plug_adapter()
    until(lambda: bench.ask("sync") == ["success"], "the display to come back")
    assert_shows(YWROBOT, decoder.pcf8574_states(decoder.i2c_writes(bench.board.log())), expected)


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
    bench.board.plug_chip()
    bench.board.set(gpio_inputs=1 << 5)
    bench.start(keys={"chip": CHIP_LABEL, "button": "Up 5\nbutton = Enter 6 active-high"})
    listen_for_keys(bench)
    bench.board.set(gpio_inputs=0)
    assert_keys(bench, "Up")
    bench.board.set(gpio_inputs=1 << 5 | 1 << 6)
    assert_keys(bench, "Up", "Enter")


@case
def input_device_gives_one_key_for_each_press(bench):
    bench.spawn("keyboard", "keyboard")
    find = "ls /sys/devices/virtual/input/*/ 2>/dev/null | grep ^event || true"
    name = until(lambda: bench.guest.run(find).strip(), "the keyboard")
    bench.start(keys={"device": f"/dev/input/{name}"})
    listen_for_keys(bench)
    bench.feed("keyboard", str(KEY_UP), str(KEY_ENTER))
    assert_keys(bench, "Up", "Enter")
