#include "backends/emulator/extension.h"

enum {
	US2066_REGULATOR = 0x71,
	US2066_ROM = 0x72,
	US2066_CLOSE = 0x78,
	US2066_OPEN = 0x79,
	US2066_CONTRAST = 0x81,
	US2066_SEG_PINS = 0xDA,
};

bool extension_is_selected(enum chip_kind kind, uint8_t flags)
{
	static const uint8_t selectors[] = {
		[CHIP_KS0073] = 0x04,
		[CHIP_ST7032] = 0x01,
		[CHIP_US2066] = 0x02,
	};

	return flags & selectors[kind];
}

static bool take_ws0010(struct chip *chip, uint8_t instruction)
{
	if ((instruction & 0xF3) != 0x13)
		return false;
	chip->is_glass_powered = (instruction & 0x0C) == 0x04; /* On, and in text mode. */
	return true;
}

static bool take_ks0073(struct chip *chip, uint8_t instruction)
{
	if (instruction >> 3 == 1)
		chip->has_four_lines = instruction & 0x01;
	return instruction >> 5 != 1 && instruction != CLEAR_DISPLAY;
}

static bool take_st7032(struct chip *chip, uint8_t instruction)
{
	const int group = instruction >> 4;

	if (group == 0x5)
		chip->contrast = (chip->contrast & 0x0F) | (instruction & 0x03) << 4;
	else if (group == 0x6)
		chip->is_glass_powered = instruction & 0x08;
	else if (group == 0x7)
		chip->contrast = (chip->contrast & 0x30) | (instruction & 0x0F);
	return group == 0x1 || (group >= 0x4 && group <= 0x7);
}

static bool take_us2066(struct chip *chip, uint8_t instruction)
{
	if (instruction == US2066_OPEN || instruction == US2066_CLOSE)
		chip->is_oled_open = instruction == US2066_OPEN;
	else if (chip->is_oled_open || instruction == US2066_REGULATOR || instruction == US2066_ROM)
		chip->awaited = instruction;
	else
		return take_ks0073(chip, instruction);
	return true;
}

static void take_parameter(struct chip *chip, uint8_t value)
{
	if (chip->awaited == US2066_CONTRAST) {
		chip->contrast = value;
	} else if (chip->awaited == US2066_SEG_PINS) {
		chip->seg_pins = value;
	} else if (chip->awaited == US2066_ROM) {
		chip->rom_changes_while_on +=
			value != chip->rom_selection && chip->control & DISPLAY_ON;
		chip->rom_selection = value;
	}
	chip->awaited = 0;
}

bool extension_take(struct chip *chip, bool is_data, uint8_t value)
{
	static bool (*const takers[])(struct chip * chip, uint8_t instruction) = {
		[CHIP_KS0073] = take_ks0073,
		[CHIP_WS0010] = take_ws0010,
		[CHIP_ST7032] = take_st7032,
		[CHIP_US2066] = take_us2066,
	};

	if (chip->awaited) {
		take_parameter(chip, value);
		return true;
	}
	return !is_data && (chip->is_extended || chip->kind == CHIP_WS0010) &&
	       takers[chip->kind](chip, value);
}
