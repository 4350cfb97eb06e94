"""Settings, flags, reloading and the import from LCDd."""
from corrections import correction


@correction(release=[["a00"], ["a00"]], today=[["ascii"], ["ascii"]],
            exempts=["setting st7032-16x2.conf display.rom", "setting imported-gpio display.rom",
                     "setting us2066-oled-20x4.conf display.rom"])
def a_controller_with_a_rom_of_its_own_is_not_taken_for_a00(version):
    return [version.settings("--backend", backend, "--size", "16x2", "--set",
                             f"display.controller={controller}")["display.rom"]
            for backend, controller in (("i2c", "st7032"), ("emulator", "ws0010"))]
