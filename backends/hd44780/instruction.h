/* The HD44780's instructions, each followed by its flags. */
#pragma once

enum {
	CLEAR_DISPLAY = 0x01,
	RETURN_HOME = 0x02,

	ENTRY_MODE = 0x04,
	ENTRY_INCREMENT = 0x02,
	ENTRY_SHIFT = 0x01,

	DISPLAY_CONTROL = 0x08,
	DISPLAY_ON = 0x04,
	DISPLAY_CURSOR = 0x02,
	DISPLAY_BLINK = 0x01,

	SHIFT = 0x10,
	SHIFT_DISPLAY = 0x08,
	SHIFT_RIGHT = 0x04,

	FUNCTION_SET = 0x20,
	FUNCTION_8_BITS = 0x10,
	FUNCTION_2_LINES = 0x08,
	FUNCTION_5X10 = 0x04,

	SET_CGRAM_ADDRESS = 0x40,
	SET_DDRAM_ADDRESS = 0x80,
};

/* The KS0073's way to four lines. The US2066 shares the instruction, but not the flag. */
enum {
	FUNCTION_KS0073_EXTENDED = 0x04, /* While it is set, the next replaces DISPLAY_CONTROL. */
	EXTENDED_FUNCTION_SET = 0x08,
	EXTENDED_4_LINES = 0x01,
};

enum { CGRAM_SIZE = 64, BLANK_CODE = 0x20 };
