/* A model of one controller, from its bus interface inwards. It holds no pointer and no clock. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "backends/hd44780/geometry.h"
#include "backends/hd44780/instruction.h"

enum chip_kind { CHIP_HD44780, CHIP_KS0073, CHIP_WS0010, CHIP_ST7032, CHIP_US2066 };

struct chip {
	enum chip_kind kind;
	int oscillator_khz;
	int64_t busy_until_ns;
	uint64_t writes, clears; /* Since power-up. */

	int shift; /* Cells to the left. */
	uint8_t ddram[DDRAM_ADDRESSES], cgram[CGRAM_SIZE];
	uint8_t counter;
	bool counter_in_cgram;
	uint8_t function, control, entry; /* The flags of the last such instruction. */
	bool awaits_low_nibble;
	uint8_t high_nibble;

	/* What only the later controllers have. */
	bool is_extended, has_four_lines;
	bool is_glass_powered; /* Some make the glass's voltage themselves, once told to. */
	bool is_oled_open;
	uint8_t awaited; /* The instruction whose parameter comes next, or 0. */
	int contrast;
	uint8_t seg_pins, rom_selection; /* The parameters of a US2066's DA and 72. */
	int rom_changes_while_on;	 /* Its datasheet advises against them. */
	int zero_nibbles;
};

void chip_power_up(struct chip *chip, enum chip_kind kind, int oscillator_khz, int64_t now_ns);

/* Fills CGRAM with noise, as a loss of power does. */
void chip_scramble(struct chip *chip);

/* The fall of E, with `data` on D0-D7. */
void chip_strobe(struct chip *chip, bool is_data, uint8_t data, int64_t now_ns);

/* The fall of E during a read, or while busy. It counts as a nibble, but its byte is lost. */
void chip_miss_strobe(struct chip *chip);

/* A whole byte, as from an I2C port on the chip. */
void chip_write(struct chip *chip, bool is_data, uint8_t value, int64_t now_ns);

/* What the cell at `address` shows after any display shift: an address, or -1 if it is dark. */
int chip_address_shown(const struct chip *chip, int address);

bool chip_has_tall_font(const struct chip *chip);
