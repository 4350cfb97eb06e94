#include "backends/emulator/chip.h"

#include <string.h>

#include "backends/emulator/extension.h"
#include "backends/timing.h"

/* In halves of a cycle of the oscillator: at 270 kHz, 37 us, 5.6 us more, and 1.52 ms. */
enum { INSTRUCTION_HALVES = 20, DATA_HALVES = 23, HOME_HALVES = 820 };
enum { POWER_UP_US = 40000, FIRST_WRITE_US = 4100, SECOND_WRITE_US = 100 };
enum { WS0010_WRITE_HALVES = 228 }; /* 600 us at 190 kHz. */
enum { WS0010_POWER_UP_US = 500000, WS0010_HOME_US = 6200, WS0010_ZEROS = 5 };
enum { NIBBLE_MISSED = 0xFF };

void chip_scramble(struct chip *chip)
{
	uint32_t noise = (uint32_t)chip->busy_until_ns;

	for (int i = 0; i < CGRAM_SIZE; i++) {
		noise = noise * 1664525U + 1013904223U;
		chip->cgram[i] = (uint8_t)(noise >> 24);
	}
}

void chip_power_up(struct chip *chip, enum chip_kind kind, int oscillator_khz, int64_t now_ns)
{
	*chip = (struct chip){
		.kind = kind,
		.oscillator_khz = oscillator_khz,
		.function = FUNCTION_8_BITS,
		.entry = ENTRY_INCREMENT,
		.busy_until_ns = now_ns + MICROSECONDS(kind == CHIP_WS0010 ? WS0010_POWER_UP_US
									   : POWER_UP_US),
		.is_glass_powered = kind != CHIP_WS0010 && kind != CHIP_ST7032,
	};
	memset(chip->ddram, BLANK_CODE, sizeof chip->ddram);
	chip_scramble(chip);
}

static int line_count(const struct chip *chip)
{
	if (chip->has_four_lines)
		return 4;
	return chip->function & FUNCTION_2_LINES ? 2 : 1;
}

/* A WS0010 has memory behind every address. */
static int line_length(const struct chip *chip)
{
	return (chip->kind == CHIP_WS0010 ? DDRAM_ADDRESSES : DDRAM_CELLS) / line_count(chip);
}

static void step_counter(struct chip *chip, bool forwards)
{
	const int stride = DDRAM_ADDRESSES / line_count(chip);
	const int gap = stride - line_length(chip);
	int step = forwards ? 1 : -1;

	if (chip->counter_in_cgram) {
		chip->counter = (uint8_t)((chip->counter + step) & (CGRAM_SIZE - 1));
		return;
	}
	if (chip->counter % stride == (forwards ? line_length(chip) - 1 : 0))
		step *= 1 + gap;
	chip->counter = (uint8_t)((chip->counter + step) & (DDRAM_ADDRESSES - 1));
}

static void shift_display(struct chip *chip, bool left)
{
	chip->shift = (chip->shift + (left ? 1 : line_length(chip) - 1)) % line_length(chip);
}

static void store(struct chip *chip, uint8_t value)
{
	const bool forwards = chip->entry & ENTRY_INCREMENT;

	if (chip->counter_in_cgram) {
		chip->cgram[chip->counter] = value;
	} else {
		chip->ddram[chip->counter] = value;
		if (chip->entry & ENTRY_SHIFT)
			shift_display(chip, forwards);
	}
	step_counter(chip, forwards);
}

static void return_home(struct chip *chip, uint8_t flags)
{
	(void)flags;
	chip->counter = 0;
	chip->counter_in_cgram = false;
	chip->shift = 0;
}

static void clear_display(struct chip *chip, uint8_t flags)
{
	memset(chip->ddram, BLANK_CODE, sizeof chip->ddram);
	chip->entry |= ENTRY_INCREMENT;
	chip->clears++;
	return_home(chip, flags);
}

static void set_entry_mode(struct chip *chip, uint8_t flags)
{
	chip->entry = flags;
}

static void set_display_control(struct chip *chip, uint8_t flags)
{
	chip->control = flags;
}

static void shift(struct chip *chip, uint8_t flags)
{
	if (flags & SHIFT_DISPLAY)
		shift_display(chip, !(flags & SHIFT_RIGHT));
	else
		step_counter(chip, flags & SHIFT_RIGHT);
}

static void set_function(struct chip *chip, uint8_t flags)
{
	/* A US2066's pins choose its bus. */
	chip->function = chip->kind == CHIP_US2066 ? flags | FUNCTION_8_BITS : flags;
	chip->is_extended = extension_is_selected(chip->kind, flags);
}

static void set_cgram_address(struct chip *chip, uint8_t address)
{
	chip->counter = address;
	chip->counter_in_cgram = true;
}

static void set_ddram_address(struct chip *chip, uint8_t address)
{
	chip->counter = address;
	chip->counter_in_cgram = false;
}

/* The highest bit that is set names the instruction, and those below are its flags. */
static void execute(struct chip *chip, uint8_t instruction)
{
	static void (*const handlers[])(struct chip * chip, uint8_t flags) = {
		clear_display, return_home,  set_entry_mode,	set_display_control,
		shift,	       set_function, set_cgram_address, set_ddram_address,
	};

	for (int bit = 0; bit < 8; bit++)
		if (instruction >> bit == 1)
			handlers[bit](chip, (uint8_t)(instruction ^ 1 << bit));
}

static int64_t duration_ns(const struct chip *chip, bool is_data, uint8_t value)
{
	const bool is_slow = !is_data && value >= CLEAR_DISPLAY && value < ENTRY_MODE;
	const int halves = is_slow ? HOME_HALVES : is_data ? DATA_HALVES : INSTRUCTION_HALVES;
	const int64_t usual_ns = MILLISECONDS(halves) / 2 / chip->oscillator_khz;

	if (chip->kind == CHIP_WS0010)
		return is_slow ? MICROSECONDS(WS0010_HOME_US)
			       : MILLISECONDS(WS0010_WRITE_HALVES) / 2 / chip->oscillator_khz;
	if (chip->kind != CHIP_HD44780 || chip->writes > 1)
		return usual_ns;
	return timing_later(usual_ns,
			    MICROSECONDS(chip->writes ? SECOND_WRITE_US : FIRST_WRITE_US));
}

void chip_write(struct chip *chip, bool is_data, uint8_t value, int64_t now_ns)
{
	const bool is_extension = extension_take(chip, is_data, value);

	chip->busy_until_ns = now_ns + duration_ns(chip, is_data, is_extension ? 0 : value);
	chip->writes++;
	if (is_extension)
		return;
	if (is_data)
		store(chip, value);
	else
		execute(chip, value);
}

void chip_strobe(struct chip *chip, bool is_data, uint8_t data, int64_t now_ns)
{
	const uint8_t nibble = data >> 4;

	if (chip->function & FUNCTION_8_BITS) {
		chip_write(chip, is_data, data, now_ns);
		return;
	}
	chip->zero_nibbles = is_data || nibble ? 0 : (chip->zero_nibbles + 1) % (WS0010_ZEROS + 1);
	if (chip->kind == CHIP_WS0010 && chip->zero_nibbles == WS0010_ZEROS)
		chip->awaits_low_nibble = false;
	chip->awaits_low_nibble = !chip->awaits_low_nibble;
	if (chip->awaits_low_nibble)
		chip->high_nibble = nibble;
	else if (chip->high_nibble != NIBBLE_MISSED)
		chip_write(chip, is_data, (uint8_t)(chip->high_nibble << 4 | nibble), now_ns);
}

void chip_miss_strobe(struct chip *chip)
{
	chip->high_nibble = NIBBLE_MISSED;
	if (!(chip->function & FUNCTION_8_BITS))
		chip->awaits_low_nibble = !chip->awaits_low_nibble;
}

int chip_address_shown(const struct chip *chip, int address)
{
	const int offset = address % (DDRAM_ADDRESSES / line_count(chip));

	if (!(chip->control & DISPLAY_ON) || !chip->is_glass_powered || offset >= line_length(chip))
		return -1;
	return address - offset + (offset + chip->shift) % line_length(chip);
}

bool chip_has_tall_font(const struct chip *chip)
{
	return (chip->kind == CHIP_HD44780 || chip->kind == CHIP_WS0010) &&
	       (chip->function & (FUNCTION_2_LINES | FUNCTION_5X10)) == FUNCTION_5X10;
}
