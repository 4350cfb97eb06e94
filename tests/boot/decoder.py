"""From the board's log to what an HD44780 would hold. Shares no code with the daemon."""
import re


class Controller:
    """Starts as after power-up, in 8-bit mode, but with nothing known of its memory."""

    def __init__(self):
        self.ddram, self.cgram = [None] * 128, [None] * 64
        self.memory, self.address = self.ddram, 0
        self.is_8_bit, self.has_two_lines, self.is_on = True, False, False
        self.high_nibble = None

    def latch(self, is_data, bus):
        if not self.is_8_bit:
            if self.high_nibble is None:
                self.high_nibble = bus & 0xF0
                return
            bus, self.high_nibble = self.high_nibble | bus >> 4, None
        if is_data:
            self._store(bus)
        else:
            self._execute(bus)

    def _store(self, byte):
        self.memory[self.address] = byte
        self.address = (self.address + 1) % len(self.memory)
        if self.memory is self.ddram:
            self.address = {0x28: 0x40, 0x68: 0x00}.get(self.address, self.address)

    def _execute(self, code):
        if code & 0x80:
            self.memory, self.address = self.ddram, code & 0x7F
        elif code & 0x40:
            self.memory, self.address = self.cgram, code & 0x3F
        elif code & 0x20:
            self.is_8_bit, self.has_two_lines = bool(code & 0x10), bool(code & 0x08)
        elif code & 0xF8 == 0x08:
            self.is_on = bool(code & 0x04)
        elif code in (0x01, 0x02, 0x03):
            self.memory, self.address = self.ddram, 0
            if code == 0x01:
                self.ddram[:] = b" " * len(self.ddram)
        elif code != 0x06:  # The entry mode that _store follows.
            raise AssertionError(f"the decoder does not model instruction {code:#04x}")

    def cells(self, address, count):
        """A cell is a ROM code, or the pixel rows of the CGRAM slot that it shows."""
        assert self.is_on and self.has_two_lines, "the controller is not on, in 2-line mode"
        return [tuple(self.cgram[code % 8 * 8:][:8]) if code in range(16) else code
                for code in self.ddram[address:address + count]]


class Module:
    """`wiring` gives the pin of each signal, under its name in the configuration."""

    def __init__(self, wiring, states):
        self.wiring = wiring
        self.controllers = {name: Controller() for name in ("e", "e2") if name in wiring}
        self.pins = 0
        for pins in states:
            self.drive(pins)

    def level(self, signal):
        return self.pins >> self.wiring[signal] & 1 if signal in self.wiring else 0

    def _bus(self):
        return self.level("rs"), sum(self.level(f"d{bit}") << bit for bit in range(8))

    def drive(self, pins):
        enabled = [name for name in self.controllers if self.level(name)]
        bus = self._bus()
        self.pins = pins
        for name in enabled:
            if not self.level(name):
                assert self._bus() == bus, "the bus changed as E fell"
                assert not self.level("rw"), "RW is high in a write"
                self.controllers[name].latch(*bus)

    def rows(self, columns):
        """Of a module with four rows."""
        starts = (0x00, 0x40) if "e2" in self.wiring else (0x00, 0x40, columns, 0x40 + columns)
        return [controller.cells(start, columns)
                for controller in self.controllers.values() for start in starts]

    def text(self, columns):
        """The rows as lines, with ? for all but ASCII. Empty while the display is off."""
        if not all(each.is_on and each.has_two_lines for each in self.controllers.values()):
            return ""
        return "\n".join("".join(chr(cell) if cell in range(32, 127) else "?" for cell in row)
                         for row in self.rows(columns))


def gpio_states(log):
    return (int(levels, 16) for levels in re.findall(r"^gpio (\w+)$", log, re.M))


def i2c_writes(log):
    """The bytes that each write puts on the wire after the address."""
    return [bytes.fromhex(data) for data in re.findall(r"^i2c \w+(.*)\n", log, re.M)]


def pcf8574_states(writes):
    return (byte for write in writes for byte in write)


def mcp23008_states(writes):
    iodir, iocon, gpio, olat, seqop = 0x00, 0x05, 0x09, 0x0A, 0x20
    registers = [0xFF] + [0x00] * olat
    for register, *data in writes:
        for byte in data:
            registers[olat if register == gpio else register] = byte
            yield registers[olat] & ~registers[iodir]
            if not registers[iocon] & seqop:
                register = (register + 1) % len(registers)
