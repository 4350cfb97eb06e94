#include "backends/emulator/panel.h"

/* The datasheet's least times at 3 V. */
enum {
	CONTROL_SETUP_NS = 60,
	DATA_SETUP_NS = 195,
	HOLD_NS = 20,
	PULSE_NS = 450,
	CYCLE_NS = 1000,
};

enum { SIGNALS_CONTROL = 1 << SIGNAL_RS | 1 << SIGNAL_RW };

void panel_init(struct panel *panel, const struct module_options *options)
{
	static const enum chip_kind kinds[] = {
		[CONTROLLER_HD44780] = CHIP_HD44780,  [CONTROLLER_WS0010] = CHIP_WS0010,
		[CONTROLLER_AIP31068] = CHIP_HD44780, [CONTROLLER_ST7032] = CHIP_ST7032,
		[CONTROLLER_US2066] = CHIP_US2066,
	};

	*panel = (struct panel){
		.geometry = options->geometry,
		.rom = options->rom,
		.kind = kinds[options->controller],
		.oscillator_khz = options->oscillator_khz,
	};
	if (panel->kind == CHIP_HD44780 && panel->geometry.four_line_mode)
		panel->kind = CHIP_KS0073;
}

void panel_power_up(struct panel *panel, signals_t signals, int64_t now_ns)
{
	panel->signals = signals;
	panel->control_changed_ns = panel->data_changed_ns = now_ns;
	for (int i = 0; i < panel->geometry.controllers; i++) {
		chip_power_up(&panel->chips[i], panel->kind, panel->oscillator_khz, now_ns);
		/* An E that is high from the start counts from when the chip can first see it. */
		panel->rose_ns[i] =
			signals & SIGNAL_BIT(SIGNAL_E + i) ? panel->chips[i].busy_until_ns : now_ns;
		panel->fell_ns[i] = now_ns;
	}
}

static void rise(struct panel *panel, int index, int64_t now_ns)
{
	panel->faults.setup += now_ns - panel->control_changed_ns < CONTROL_SETUP_NS;
	panel->faults.pulse += now_ns - panel->rose_ns[index] < CYCLE_NS;
	panel->rose_ns[index] = now_ns;
}

static void fall(struct panel *panel, int index, int64_t now_ns)
{
	struct chip *chip = &panel->chips[index];
	const bool is_read = panel->signals & SIGNAL_BIT(SIGNAL_RW);
	const bool is_busy = panel->rose_ns[index] < chip->busy_until_ns;

	if (now_ns < panel->rose_ns[index])
		return; /* E was high from the start, and fell before the chip could see it. */
	panel->faults.setup += now_ns - panel->data_changed_ns < DATA_SETUP_NS;
	panel->faults.pulse += now_ns - panel->rose_ns[index] < PULSE_NS;
	panel->fell_ns[index] = now_ns;
	panel->faults.busy += is_busy && !is_read;
	if (is_busy || is_read)
		chip_strobe_in_vain(chip);
	else
		chip_strobe(chip, panel->signals & SIGNAL_BIT(SIGNAL_RS),
			    (uint8_t)(panel->signals >> SIGNAL_D0), now_ns);
}

static void check_hold(struct panel *panel, int index, signals_t signals, int64_t now_ns)
{
	const signals_t changed = signals ^ panel->signals;

	if (signals & panel->signals & SIGNAL_BIT(SIGNAL_E + index))
		panel->faults.hold += (changed & SIGNALS_CONTROL) != 0;
	else if (changed & (SIGNALS_CONTROL | SIGNALS_DATA))
		panel->faults.hold += now_ns - panel->fell_ns[index] < HOLD_NS;
}

void panel_drive(struct panel *panel, signals_t signals, int64_t now_ns)
{
	const signals_t changed = signals ^ panel->signals;

	for (int i = 0; i < panel->geometry.controllers; i++) {
		if (changed & ~signals & SIGNAL_BIT(SIGNAL_E + i))
			fall(panel, i, now_ns);
		check_hold(panel, i, signals, now_ns);
	}
	if (changed & SIGNALS_CONTROL)
		panel->control_changed_ns = now_ns;
	if (changed & SIGNALS_DATA)
		panel->data_changed_ns = now_ns;
	for (int i = 0; i < panel->geometry.controllers; i++)
		if (changed & signals & SIGNAL_BIT(SIGNAL_E + i))
			rise(panel, i, now_ns);
	panel->signals = signals;
}

void panel_write(struct panel *panel, bool is_data, uint8_t value, int64_t now_ns)
{
	if (now_ns < panel->chips[0].busy_until_ns)
		panel->faults.busy++;
	else
		chip_write(&panel->chips[0], is_data, value, now_ns);
}

uint64_t panel_fault_count(const struct panel *panel)
{
	return panel->faults.busy + panel->faults.setup + panel->faults.hold + panel->faults.pulse;
}

static bitmap_t pixels_of(const struct panel *panel, const struct chip *chip, uint8_t code)
{
	const bool is_tall = chip_has_tall_font(chip);
	const int height = is_tall ? panel->geometry.cell_height : CELL_HEIGHT_5X8;

	if (code >= FIRST_ROM_CODE)
		return rom_bitmap(panel->rom, code, height);
	return bitmap_from_rows(&chip->cgram[(code & (is_tall ? 6 : 7)) * CELL_HEIGHT_5X8], height);
}

/* In 1-line mode, nothing drives the glass of a second line. */
static int address_shown(const struct panel *panel, struct place place)
{
	const struct chip *chip = &panel->chips[place.controller];

	if (panel->geometry.two_line_mode && !(chip->function & FUNCTION_2_LINES) &&
	    place.address >= DDRAM_ADDRESSES / 2)
		return -1;
	return chip_address_shown(chip, place.address);
}

static void render_cell(const struct panel *panel, int column, int row, struct framebuffer *glass)
{
	const struct place place = geometry_locate(&panel->geometry, column, row);
	const struct chip *chip = &panel->chips[place.controller];
	const int address = address_shown(panel, place);
	const uint8_t code = address < 0 ? BLANK_CODE : chip->ddram[address];

	glass->codes[row][column] =
		(uint8_t)(code < FIRST_ROM_CODE ? (code & 7) >> chip_has_tall_font(chip) : code);
	glass->pixels[row][column] = pixels_of(panel, chip, code);
	if (address == chip->counter && !chip->counter_in_cgram &&
	    chip->control & (DISPLAY_CURSOR | DISPLAY_BLINK))
		glass->cursor = (struct cursor){ chip->control & DISPLAY_BLINK ? CURSOR_BLOCK
									       : CURSOR_UNDERLINE,
						 column, row };
}

void panel_render(const struct panel *panel, struct framebuffer *glass)
{
	*glass = (struct framebuffer){
		.backlight = panel->signals & SIGNAL_BIT(SIGNAL_BACKLIGHT)
				     ? BACKLIGHT_ON
				     : panel->signals >> SIGNAL_RED & BACKLIGHT_ON,
	};
	for (int row = 0; row < panel->geometry.rows; row++)
		for (int column = 0; column < panel->geometry.columns; column++)
			render_cell(panel, column, row, glass);
}
