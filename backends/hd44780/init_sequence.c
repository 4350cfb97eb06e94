#include "backends/hd44780/init_sequence.h"

#include "backends/hd44780/execution_time.h"
#include "backends/hd44780/instruction.h"
#include "backends/timing.h"

/* Waits that do not depend on the oscillator. */
enum {
	POWER_UP_US = 50000, /* 40 ms for an HD44780, and 50 for an AiP31068. */
	WS0010_POWER_UP_US = 500000,
	WS0010_POWER_US = 10000,  /* Its converter starts. */
	FIRST_WRITE_US = 4100,	  /* After power, when the chip may not have reset itself. */
	SECOND_WRITE_US = 100,	  /* Likewise. */
	ST7032_POWER_US = 200000, /* The voltage follower settles. */
};

enum {
	US2066_EXTENDED = 0x02, /* A flag of FUNCTION_SET. */
	ST7032_EXTENDED = 0x01, /* Likewise. */
	WS0010_TEXT_MODE_POWER_ON = 0x17,
	WS0010_ZEROS = 5,
	US2066_CLOSE_OLED = 0x78, /* The OLED's own instructions. Elsewhere it sets an address. */
	US2066_OPEN_OLED = 0x79,
	US2066_CONTRAST = 0x81,
};

static void add(struct init_sequence *sequence, enum transfer_kind kind, int value)
{
	sequence->transfers[sequence->count++] = (struct transfer){
		.kind = kind,
		.value = (uint8_t)value,
		.controllers = (uint8_t)((1 << sequence->options->geometry.controllers) - 1),
		.busy_ns = execution_time_ns(sequence->options, kind == TRANSFER_DATA),
	};
}

static void instruct(struct init_sequence *sequence, int instruction)
{
	add(sequence, TRANSFER_INSTRUCTION, instruction);
}

/* Waits after each nibble, since a controller that is out of step executes after the first. */
static void instruct_by_nibbles(struct init_sequence *sequence, int instruction)
{
	add(sequence, TRANSFER_NIBBLE, instruction >> 4);
	add(sequence, TRANSFER_NIBBLE, instruction & 0x0F);
}

/* Lengthens the wait that follows the last transfer. */
static void wait_at_least(struct init_sequence *sequence, int64_t busy_ns)
{
	struct transfer *last = &sequence->transfers[sequence->count - 1];

	last->busy_ns = (int32_t)timing_later(last->busy_ns, busy_ns);
}

static void wait_for_home(struct init_sequence *sequence)
{
	wait_at_least(sequence, execution_time_of_clear_ns(sequence->options));
}

/* The last transfer may have been the first since power-up, or the second half of a Clear. */
static void wait_for_any_instruction(struct init_sequence *sequence)
{
	wait_at_least(sequence, MICROSECONDS(FIRST_WRITE_US));
	wait_for_home(sequence);
}

uint8_t init_sequence_function_set(const struct geometry *geometry, bool has_four_bit_bus)
{
	return FUNCTION_SET | (has_four_bit_bus ? 0 : FUNCTION_8_BITS) |
	       (geometry->two_line_mode ? FUNCTION_2_LINES : 0) |
	       (geometry->cell_height == CELL_HEIGHT_5X10 ? FUNCTION_5X10 : 0);
}

static int function_set(const struct init_sequence *sequence)
{
	return init_sequence_function_set(&sequence->options->geometry, sequence->has_four_bit_bus);
}

/* The cursor is off. */
static int display_control(const struct init_sequence *sequence)
{
	return DISPLAY_CONTROL | (sequence->is_display_off ? 0 : DISPLAY_ON);
}

static int contrast(const struct init_sequence *sequence, int most)
{
	return (sequence->options->contrast_percent * most + 50) / 100;
}

static void configure_hd44780(struct init_sequence *sequence)
{
	if (sequence->options->geometry.four_line_mode) {
		instruct(sequence, function_set(sequence) | FUNCTION_KS0073_EXTENDED);
		instruct(sequence, EXTENDED_FUNCTION_SET | EXTENDED_4_LINES);
	}
	instruct(sequence, function_set(sequence));
}

static void configure_ws0010(struct init_sequence *sequence)
{
	instruct(sequence, function_set(sequence));
	instruct(sequence, WS0010_TEXT_MODE_POWER_ON);
}

static void configure_st7032(struct init_sequence *sequence)
{
	const int level = contrast(sequence, 0x3F);

	instruct(sequence, function_set(sequence) | ST7032_EXTENDED);
	instruct(sequence, 0x14);		   /* Bias 1/5, and the middle frame rate. */
	instruct(sequence, 0x70 | (level & 0x0F)); /* The contrast's low bits. */
	instruct(sequence, 0x54 | level >> 4);	   /* Booster on, and its high bits. */
	instruct(sequence, 0x6C);		   /* Follower on, at the middle gain. */
	instruct(sequence, function_set(sequence));
}

/* A US2066's pins choose its bus, so it has no flag for that. */
static void select_us2066_set(struct init_sequence *sequence, bool is_extended)
{
	instruct(sequence,
		 (function_set(sequence) & ~FUNCTION_8_BITS) | (is_extended ? US2066_EXTENDED : 0));
}

/* The contrast of an OLED is its brightness, so the one scales the other. */
static int us2066_contrast(const struct init_sequence *sequence)
{
	return (contrast(sequence, 0xFF) * sequence->brightness_percent + 50) / 100;
}

/*
 * The datasheet advises changing the ROM only with the display off. A start turns it off first. A
 * repair need not: either the ROM stays as it is, or power was lost, which turned the display off.
 */
static void configure_us2066(struct init_sequence *sequence)
{
	const bool four_lines = sequence->options->geometry.four_line_mode;
	const bool alternates = sequence->options->seg_pins == SEG_PINS_ALTERNATE;
	const int analogue[][2] = {
		{ 0xD5, 0x70 },			    /* Clock. */
		{ 0xDA, alternates ? 0x10 : 0x00 }, /* The order of the segment pins. */
		{ 0xDC, 0x00 },			    /* Internal segment voltage. */
		{ US2066_CONTRAST, us2066_contrast(sequence) },
		{ 0xD9, 0xF1 }, /* Phase lengths. */
		{ 0xDB, 0x40 }, /* Deselect level. */
	};

	select_us2066_set(sequence, true);
	instruct(sequence, EXTENDED_FUNCTION_SET | (four_lines ? EXTENDED_4_LINES : 0));
	instruct(sequence, 0x06); /* The picture's way up. */
	instruct(sequence, 0x72); /* Eight glyphs in CGRAM, and ROM C, which is nearest to A00. */
	add(sequence, TRANSFER_DATA, 0x08);
	instruct(sequence, US2066_OPEN_OLED);
	for (size_t i = 0; i < sizeof analogue / sizeof *analogue; i++) {
		instruct(sequence, analogue[i][0]);
		instruct(sequence, analogue[i][1]);
	}
	instruct(sequence, US2066_CLOSE_OLED);
	select_us2066_set(sequence, false);
}

void init_sequence_dim(struct init_sequence *sequence)
{
	if (sequence->options->controller != CONTROLLER_US2066)
		return;
	select_us2066_set(sequence, true);
	instruct(sequence, US2066_OPEN_OLED);
	instruct(sequence, US2066_CONTRAST);
	instruct(sequence, us2066_contrast(sequence));
	instruct(sequence, US2066_CLOSE_OLED);
	select_us2066_set(sequence, false);
}

/* How a controller is made to agree with the host on where an instruction begins. */
enum resync_method { RESYNC_NOT_NEEDED, RESYNC_BY_THREES, RESYNC_BY_ZEROS, RESYNC_BY_CLOSING };

static const struct profile {
	void (*configure)(struct init_sequence *sequence);
	enum resync_method resync;
	bool counter_wraps;
	int power_up_us;
	int settle_us; /* After the first configuration. */
} profiles[] = {
	[CONTROLLER_HD44780] = { configure_hd44780, RESYNC_BY_THREES, true, POWER_UP_US, 0 },
	[CONTROLLER_WS0010] = { configure_ws0010, RESYNC_BY_ZEROS, false, WS0010_POWER_UP_US,
				WS0010_POWER_US },
	[CONTROLLER_AIP31068] = { configure_hd44780, RESYNC_BY_THREES, true, POWER_UP_US, 0 },
	[CONTROLLER_ST7032] = { configure_st7032, RESYNC_NOT_NEEDED, true, POWER_UP_US,
				ST7032_POWER_US },
	[CONTROLLER_US2066] = { configure_us2066, RESYNC_BY_CLOSING, false, POWER_UP_US, 0 },
};

static const struct profile *profile_of(const struct module_options *options)
{
	return &profiles[options->controller];
}

bool init_sequence_counter_wraps(const struct module_options *options)
{
	return profile_of(options)->counter_wraps;
}

/*
 * After five zero nibbles a WS0010 in 4-bit mode expects a low nibble. The instruction before them
 * ensures that a stray zero from earlier is not counted as the first of the five.
 */
static void add_ws0010_zeros(struct init_sequence *sequence)
{
	instruct_by_nibbles(sequence, display_control(sequence));
	for (int i = 0; i < WS0010_ZEROS; i++)
		add(sequence, TRANSFER_NIBBLE, 0);
}

/* The 2 completes a Return Home. In 8-bit mode the same 2 selects 4 bits. */
static void resync_ws0010(struct init_sequence *sequence)
{
	add_ws0010_zeros(sequence);
	add(sequence, TRANSFER_NIBBLE, 2);
	wait_for_home(sequence);
}

/*
 * An earlier sequence may have been cut short among the OLED's instructions, even before a
 * parameter. Outside the extended set the closing instruction is an address, which the cursor would
 * follow.
 */
static void resync_us2066(struct init_sequence *sequence)
{
	select_us2066_set(sequence, true);
	instruct(sequence, US2066_CLOSE_OLED);
	instruct(sequence, US2066_CLOSE_OLED);
	select_us2066_set(sequence, false);
}

/* Three of these select 8-bit mode from any state. On an 8-bit bus they change nothing else. */
static void ask_for_8_bits(struct init_sequence *sequence)
{
	if (sequence->has_four_bit_bus)
		add(sequence, TRANSFER_NIBBLE, (FUNCTION_SET | FUNCTION_8_BITS) >> 4);
	else
		instruct(sequence, function_set(sequence));
}

static void resync_hd44780(struct init_sequence *sequence)
{
	ask_for_8_bits(sequence);
	wait_for_any_instruction(sequence);
	ask_for_8_bits(sequence);
	wait_at_least(sequence, MICROSECONDS(SECOND_WRITE_US));
	ask_for_8_bits(sequence);
	if (sequence->has_four_bit_bus)
		add(sequence, TRANSFER_NIBBLE, FUNCTION_SET >> 4);
}

/*
 * The datasheet's 3, 3, 3, 2 takes even a healthy controller through 1-line mode, which flickers.
 * So a repair sends each of these nibbles as the low half of a Set DDRAM Address. A controller that
 * is in step only moves its address counter. One that is out of step, or in 8-bit mode, takes the
 * nibble for a high half: 3 selects 8 bits, and 2 then selects 4.
 */
static void add_resync_nibble(struct init_sequence *sequence, int nibble)
{
	instruct_by_nibbles(sequence, SET_DDRAM_ADDRESS | nibble);
}

static void resync_hd44780_invisibly(struct init_sequence *sequence)
{
	instruct_by_nibbles(sequence, display_control(sequence));
	add_resync_nibble(sequence, 3);
	wait_at_least(sequence, MICROSECONDS(SECOND_WRITE_US));
	add_resync_nibble(sequence, 3);
	add_resync_nibble(sequence, 2);
}

/*
 * With its Return Home, the usual sequence is too long for one slice of a repair. So here a quick
 * instruction completes the zeros, and the 2 that selects 4 bits follows inside an address.
 */
static void resync_ws0010_quickly(struct init_sequence *sequence)
{
	add_ws0010_zeros(sequence);
	add(sequence, TRANSFER_NIBBLE, display_control(sequence));
	add_resync_nibble(sequence, 2);
}

/* The WS0010's zeros end in 4-bit mode, so on an 8-bit bus it is treated as an HD44780. */
static enum resync_method resync_method_of(const struct init_sequence *sequence)
{
	const enum resync_method resync = profile_of(sequence->options)->resync;

	return resync == RESYNC_BY_ZEROS && !sequence->has_four_bit_bus ? RESYNC_BY_THREES : resync;
}

void init_sequence_start(struct init_sequence *sequence)
{
	const struct profile *profile = profile_of(sequence->options);
	const enum resync_method resync = resync_method_of(sequence);

	add(sequence, TRANSFER_PAUSE, 0);
	wait_at_least(sequence, MICROSECONDS(profile->power_up_us));
	if (resync == RESYNC_BY_THREES) {
		resync_hd44780(sequence);
	} else if (resync == RESYNC_BY_ZEROS) {
		resync_ws0010(sequence);
	} else if (resync == RESYNC_BY_CLOSING) {
		resync_us2066(sequence);
		instruct(sequence, DISPLAY_CONTROL); /* Off, for the change of ROM. */
	}
	profile->configure(sequence);
	wait_at_least(sequence, MICROSECONDS(profile->settle_us));
	instruct(sequence, DISPLAY_CONTROL);
	instruct(sequence, CLEAR_DISPLAY);
	wait_for_home(sequence);
	instruct(sequence, ENTRY_MODE | ENTRY_INCREMENT);
	instruct(sequence, display_control(sequence));
}

/* A PCF8574 that lost power comes back with E high, so lowering E may have been a first write. */
void init_sequence_settle(struct init_sequence *sequence)
{
	add(sequence, TRANSFER_PAUSE, 0);
	wait_at_least(sequence, MICROSECONDS(FIRST_WRITE_US));
}

static void wake_4_bits(struct init_sequence *sequence)
{
	/* If half a byte is waiting, a 0 completes it as an instruction that a repair undoes. */
	add(sequence, TRANSFER_NIBBLE, 0);
	wait_at_least(sequence, MICROSECONDS(FIRST_WRITE_US));
	add(sequence, TRANSFER_NIBBLE, display_control(sequence));
	wait_at_least(sequence, MICROSECONDS(SECOND_WRITE_US));
	add_resync_nibble(sequence, 3);
	wait_at_least(sequence, MICROSECONDS(FIRST_WRITE_US));
}

void init_sequence_wake(struct init_sequence *sequence)
{
	const enum resync_method resync = resync_method_of(sequence);

	if (resync == RESYNC_BY_ZEROS)
		resync_ws0010_quickly(sequence);
	else if (resync == RESYNC_BY_THREES && sequence->has_four_bit_bus)
		wake_4_bits(sequence);
	else if (resync == RESYNC_BY_THREES)
		resync_hd44780(sequence);
}

void init_sequence_restore(struct init_sequence *sequence)
{
	const enum resync_method resync = resync_method_of(sequence);

	if (resync == RESYNC_BY_THREES && sequence->has_four_bit_bus)
		resync_hd44780_invisibly(sequence);
	else if (resync == RESYNC_BY_CLOSING)
		resync_us2066(sequence);
	profile_of(sequence->options)->configure(sequence);
	instruct(sequence, ENTRY_MODE | ENTRY_INCREMENT);
	instruct(sequence, display_control(sequence));
}

void init_sequence_hide_cursor(struct init_sequence *sequence)
{
	instruct(sequence, display_control(sequence));
}

void init_sequence_home(struct init_sequence *sequence)
{
	instruct(sequence, RETURN_HOME); /* Only this and Clear undo a shift. */
	wait_for_home(sequence);
}
