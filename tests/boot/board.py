"""The devices of module/board.c, as the host controls and reads them."""
import decoder

FILES = "/sys/kernel/debug/board"
CHIP_LABEL = "pinctrl-board"
PLAIN_I2C_AND_SMBUS = 0x0EFF0009
YWROBOT = {"rs": 0, "rw": 1, "e": 2, "backlight": 3, "d4": 4, "d5": 5, "d6": 6, "d7": 7}


class Board:
    def __init__(self, guest):
        self.guest = guest

    def set(self, **files):
        self.guest.run(*(f"echo {value} >{FILES}/{name}" for name, value in files.items()))

    def plug_adapter(self, address=0x27, functionality=PLAIN_I2C_AND_SMBUS, write_max=65535):
        """Replaces /dev/i2c-1. `functionality` is a mask of I2C_FUNC_ bits."""
        self.set(i2c_address=address, i2c_functionality=functionality, i2c_write_max=write_max,
                 log_size=0, i2c_plugged=1)

    def plug_chip(self, has_names=False):
        """Returns its path, which changes once a chip has been unplugged while in use."""
        self.set(log_size=0, gpio_has_names=int(has_names), gpio_plugged=1)
        return "/dev/" + self.guest.run("ls /sys/bus/gpio/devices").strip()

    def log(self):
        return self.guest.read(f"{FILES}/log")

    def backpack(self):
        """The module behind a PCF8574 with the usual wiring, after all that the log holds."""
        return decoder.Module(YWROBOT, decoder.pcf8574_states(decoder.i2c_writes(self.log())))
