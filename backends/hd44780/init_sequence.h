/* The fixed sequences that bring each kind of controller to a known mode. */
#pragma once

#include "backends/transport.h"

enum { INIT_SEQUENCE_LENGTH_MAX = 40 };

/* The caller sets the members before `count`. The transfers go to all controllers at once. */
struct init_sequence {
	const struct module_options *options;
	bool has_four_bit_bus;
	int brightness_percent;
	bool is_display_off; /* The display is to stay dark, as an OLED does at night. */
	int count;
	struct transfer transfers[INIT_SEQUENCE_LENGTH_MAX];
};

/* From any state, to a cleared display without a cursor. */
void init_sequence_start(struct init_sequence *sequence);

/*
 * A repair does the same in four parts, without clearing. On a healthy controller they change
 * nothing that shows, except that they hide the cursor. Other writes may come between the parts.
 */
void init_sequence_settle(struct init_sequence *sequence); /* Waits after the transport's reset. */
void init_sequence_wake(struct init_sequence *sequence); /* The slow first writes after power-up. */
void init_sequence_restore(struct init_sequence *sequence); /* Resynchronises, and sets the mode. */
void init_sequence_home(struct init_sequence *sequence);    /* Undoes a sideways shift. */

/* Needed before init_sequence_home() if other writes may have shown the cursor again. */
void init_sequence_hide_cursor(struct init_sequence *sequence);

/* Sets the brightness, on a controller that dims its own pixels. For any other it adds nothing. */
void init_sequence_dim(struct init_sequence *sequence);

/* The Function Set instruction, which selects the bus's width, the lines and the font. */
uint8_t init_sequence_function_set(const struct geometry *geometry, bool has_four_bit_bus);

/* Whether the address counter is known to run from the end of one line into the other. */
bool init_sequence_counter_wraps(const struct module_options *options);
