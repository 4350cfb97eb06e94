#include "backends/hd44780/sequence.h"

#include "backends/hd44780/instruction.h"
#include "backends/timing.h"

/* Execution times at REFERENCE_KHZ. They scale with the oscillator. */
enum {
	REFERENCE_KHZ = 190,
	INSTRUCTION_US = 53,
	DATA_US = 61, /* The address counter moves after the write is done. */
	HOME_US = 2160,
};

/* These do not scale. */
enum {
	POWER_UP_US = 50000, /* 40 ms for an HD44780, and 50 for an AiP31068. */
	WS0010_POWER_UP_US = 500000,
	WS0010_POWER_US = 10000,  /* Its converter starts. */
	FIRST_WRITE_US = 4100,	  /* After power, when the chip may not have reset itself. */
	SECOND_WRITE_US = 100,	  /* Likewise. */
	WS0010_HOME_US = 6200,	  /* Clear too. */
	ST7032_POWER_US = 200000, /* The voltage follower settles. */
};

enum {
	KS0073_EXTENDED = 0x04, /* A flag of FUNCTION_SET. */
	US2066_EXTENDED = 0x02, /* Likewise. */
	ST7032_EXTENDED = 0x01, /* Likewise. */
	EXTENDED_FUNCTION_SET = 0x08,
	EXTENDED_4_LINES = 0x01,
	WS0010_TEXT_MODE_POWER_ON = 0x17,
	WS0010_ZEROS = 5,
	US2066_CLOSE_OLED = 0x78, /* The OLED's own instructions. Elsewhere it sets an address. */
	US2066_OPEN_OLED = 0x79,
};

static int32_t scaled_ns(const struct module_options *options, int reference_us)
{
	return (int32_t)(MICROSECONDS(reference_us) * REFERENCE_KHZ / options->oscillator_khz);
}

int32_t sequence_busy_ns(const struct module_options *options, bool is_data)
{
	return scaled_ns(options, is_data ? DATA_US : INSTRUCTION_US);
}

static void add(struct sequence *sequence, enum transfer_kind kind, int value)
{
	sequence->transfers[sequence->count++] = (struct transfer){
		.kind = kind,
		.value = (uint8_t)value,
		.controllers = (uint8_t)((1 << sequence->options->geometry.controllers) - 1),
		.busy_ns = sequence_busy_ns(sequence->options, kind == TRANSFER_DATA),
	};
}

static void instruct(struct sequence *sequence, int instruction)
{
	add(sequence, TRANSFER_INSTRUCTION, instruction);
}

/* Sends an instruction so slowly that each half could be a whole one. */
static void spell(struct sequence *sequence, int instruction)
{
	add(sequence, TRANSFER_NIBBLE, instruction >> 4);
	add(sequence, TRANSFER_NIBBLE, instruction & 0x0F);
}

/* Gives the last transfer at least this long. */
static void allow(struct sequence *sequence, int64_t busy_ns)
{
	struct transfer *last = &sequence->transfers[sequence->count - 1];

	last->busy_ns = (int32_t)timing_later(last->busy_ns, busy_ns);
}

static void allow_home(struct sequence *sequence)
{
	allow(sequence, scaled_ns(sequence->options, HOME_US));
	if (sequence->options->controller == CONTROLLER_WS0010)
		allow(sequence, MICROSECONDS(WS0010_HOME_US));
}

/* It may be the first write since power, or complete half a byte to a Clear or a Home. */
static void allow_anything(struct sequence *sequence)
{
	allow(sequence, MICROSECONDS(FIRST_WRITE_US));
	allow_home(sequence);
}

static int function_set(const struct sequence *sequence)
{
	const struct geometry *geometry = &sequence->options->geometry;

	return FUNCTION_SET | (sequence->has_four_bit_bus ? 0 : FUNCTION_8_BITS) |
	       (geometry->two_line_mode ? FUNCTION_2_LINES : 0) |
	       (geometry->cell_height == CELL_HEIGHT_5X10 ? FUNCTION_5X10 : 0);
}

static int contrast(const struct sequence *sequence, int most)
{
	return (sequence->options->contrast_percent * most + 50) / 100;
}

static void configure_hd44780(struct sequence *sequence)
{
	if (sequence->options->geometry.four_line_mode) {
		instruct(sequence, function_set(sequence) | KS0073_EXTENDED);
		instruct(sequence, EXTENDED_FUNCTION_SET | EXTENDED_4_LINES);
	}
	instruct(sequence, function_set(sequence));
}

static void configure_ws0010(struct sequence *sequence)
{
	instruct(sequence, function_set(sequence));
	instruct(sequence, WS0010_TEXT_MODE_POWER_ON);
}

static void configure_st7032(struct sequence *sequence)
{
	const int level = contrast(sequence, 0x3F);

	instruct(sequence, function_set(sequence) | ST7032_EXTENDED);
	instruct(sequence, 0x14);		   /* Bias 1/5, and the middle frame rate. */
	instruct(sequence, 0x70 | (level & 0x0F)); /* The contrast's low bits. */
	instruct(sequence, 0x54 | level >> 4);	   /* Booster on, and its high bits. */
	instruct(sequence, 0x6C);		   /* Follower on, at the middle gain. */
	instruct(sequence, function_set(sequence));
}

static void configure_us2066(struct sequence *sequence)
{
	const int basic = function_set(sequence) & ~FUNCTION_8_BITS;
	const bool four_lines = sequence->options->geometry.four_line_mode;
	const int analogue[][2] = {
		{ 0xD5, 0x70 },			    /* Clock. */
		{ 0xDA, 0x10 },			    /* Segment pins alternate. */
		{ 0xDC, 0x00 },			    /* Internal segment voltage. */
		{ 0x81, contrast(sequence, 0xFF) }, /* Contrast. */
		{ 0xD9, 0xF1 },			    /* Phase lengths. */
		{ 0xDB, 0x40 },			    /* Deselect level. */
	};

	/* An earlier sequence may have been cut short, even before an instruction's parameter. */
	instruct(sequence, US2066_CLOSE_OLED);
	instruct(sequence, US2066_CLOSE_OLED);
	instruct(sequence, basic | US2066_EXTENDED);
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
	instruct(sequence, basic);
}

/* How a controller is brought into step with the bus. */
enum alignment { ALIGN_NOT_NEEDED, ALIGN_BY_THREES, ALIGN_BY_ZEROS };

static const struct profile {
	void (*configure)(struct sequence *sequence);
	enum alignment alignment;
	bool counter_wraps;
	int power_up_us;
	int settle_us; /* After the first configuration. */
} profiles[] = {
	[CONTROLLER_HD44780] = { configure_hd44780, ALIGN_BY_THREES, true, POWER_UP_US, 0 },
	[CONTROLLER_WS0010] = { configure_ws0010, ALIGN_BY_ZEROS, false, WS0010_POWER_UP_US,
				WS0010_POWER_US },
	[CONTROLLER_AIP31068] = { configure_hd44780, ALIGN_BY_THREES, true, POWER_UP_US, 0 },
	[CONTROLLER_ST7032] = { configure_st7032, ALIGN_NOT_NEEDED, true, POWER_UP_US,
				ST7032_POWER_US },
	[CONTROLLER_US2066] = { configure_us2066, ALIGN_NOT_NEEDED, false, POWER_UP_US, 0 },
};

static const struct profile *profile_of(const struct module_options *options)
{
	return &profiles[options->controller];
}

bool sequence_counter_wraps(const struct module_options *options)
{
	return profile_of(options)->counter_wraps;
}

/*
 * The zeros leave it awaiting a low nibble. The 2 then makes a Home, or leaves 8-bit mode. What
 * comes before them keeps a stray zero from being counted as the first.
 */
static void align_ws0010(struct sequence *sequence)
{
	spell(sequence, DISPLAY_CONTROL | DISPLAY_ON);
	for (int i = 0; i < WS0010_ZEROS; i++)
		add(sequence, TRANSFER_NIBBLE, 0);
	add(sequence, TRANSFER_NIBBLE, 2);
	allow_home(sequence);
}

/* Three of these reach 8-bit mode from any state. On an 8-bit bus they change nothing else. */
static void ask_for_8_bits(struct sequence *sequence)
{
	if (sequence->has_four_bit_bus)
		add(sequence, TRANSFER_NIBBLE, (FUNCTION_SET | FUNCTION_8_BITS) >> 4);
	else
		instruct(sequence, function_set(sequence));
}

static void align_hd44780(struct sequence *sequence)
{
	ask_for_8_bits(sequence);
	allow_anything(sequence);
	ask_for_8_bits(sequence);
	allow(sequence, MICROSECONDS(SECOND_WRITE_US));
	ask_for_8_bits(sequence);
	if (sequence->has_four_bit_bus)
		add(sequence, TRANSFER_NIBBLE, FUNCTION_SET >> 4);
}

/*
 * The usual 3, 3, 3, 2 takes even a healthy controller through 1-line mode, which flickers. So
 * these nibbles travel as the low halves of Set DDRAM Address. In step, they only move the counter.
 * Out of step or in 8-bit mode they are high halves: 3 selects 8 bits, and 2 then selects 4.
 */
static void smuggle(struct sequence *sequence, int nibble)
{
	spell(sequence, SET_DDRAM_ADDRESS | nibble);
}

static void align_hd44780_unseen(struct sequence *sequence)
{
	spell(sequence, DISPLAY_CONTROL | DISPLAY_ON);
	smuggle(sequence, 3);
	allow(sequence, MICROSECONDS(SECOND_WRITE_US));
	smuggle(sequence, 3);
	smuggle(sequence, 2);
}

/* Zeros lead to 4-bit mode only. */
static enum alignment alignment_of(const struct sequence *sequence)
{
	const enum alignment alignment = profile_of(sequence->options)->alignment;

	return alignment == ALIGN_BY_ZEROS && !sequence->has_four_bit_bus ? ALIGN_BY_THREES
									  : alignment;
}

void sequence_start(struct sequence *sequence)
{
	const struct profile *profile = profile_of(sequence->options);

	add(sequence, TRANSFER_PAUSE, 0);
	allow(sequence, MICROSECONDS(profile->power_up_us));
	if (alignment_of(sequence) == ALIGN_BY_THREES)
		align_hd44780(sequence);
	else if (alignment_of(sequence) == ALIGN_BY_ZEROS)
		align_ws0010(sequence);
	profile->configure(sequence);
	allow(sequence, MICROSECONDS(profile->settle_us));
	instruct(sequence, DISPLAY_CONTROL);
	instruct(sequence, CLEAR_DISPLAY);
	allow_home(sequence);
	instruct(sequence, ENTRY_MODE | ENTRY_INCREMENT);
	instruct(sequence, DISPLAY_CONTROL | DISPLAY_ON);
}

/* An expander that lost power comes back with E high, so putting it to rest can be a write. */
void sequence_settle(struct sequence *sequence)
{
	add(sequence, TRANSFER_PAUSE, 0);
	allow(sequence, MICROSECONDS(FIRST_WRITE_US));
}

static void wake_4_bits(struct sequence *sequence)
{
	/* A 0 completes no half byte to anything slow or lasting. */
	add(sequence, TRANSFER_NIBBLE, 0);
	allow(sequence, MICROSECONDS(FIRST_WRITE_US));
	add(sequence, TRANSFER_NIBBLE, DISPLAY_CONTROL | DISPLAY_ON);
	allow(sequence, MICROSECONDS(SECOND_WRITE_US));
	smuggle(sequence, 3);
	allow(sequence, MICROSECONDS(FIRST_WRITE_US));
}

void sequence_wake(struct sequence *sequence)
{
	const enum alignment alignment = alignment_of(sequence);

	if (alignment == ALIGN_BY_ZEROS)
		align_ws0010(sequence);
	else if (alignment == ALIGN_BY_THREES && sequence->has_four_bit_bus)
		wake_4_bits(sequence);
	else if (alignment == ALIGN_BY_THREES)
		align_hd44780(sequence);
}

void sequence_restore(struct sequence *sequence)
{
	if (alignment_of(sequence) == ALIGN_BY_THREES && sequence->has_four_bit_bus)
		align_hd44780_unseen(sequence);
	profile_of(sequence->options)->configure(sequence);
	instruct(sequence, ENTRY_MODE | ENTRY_INCREMENT);
	instruct(sequence, DISPLAY_CONTROL | DISPLAY_ON);
	instruct(sequence, RETURN_HOME); /* Only this and Clear undo a shift. */
	allow_home(sequence);
}
