add_subdirectory(hd44780/charset)

# What a module is, without any I/O.
add_library(lcdmux_module STATIC hd44780/geometry.c i2c/presets.c)
target_link_libraries(lcdmux_module PUBLIC lcdmux_protocol)

add_library(lcdmux_backends STATIC
	backend.c device.c keycodes.c keypad.c parallel.c timing.c
	hd44780/driver.c hd44780/framebuffer.c hd44780/planner.c hd44780/route.c hd44780/sequence.c
	emulator/chip.c emulator/emulator.c emulator/extension.c emulator/panel.c
	gpio/gpio.c gpio/lines.c
	i2c/adapter.c i2c/batch.c i2c/expander.c i2c/native.c i2c/ports.c)
target_link_libraries(lcdmux_backends PUBLIC lcdmux_module lcdmux_charset)
