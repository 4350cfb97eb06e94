/*
 * A patch of standard output's terminal, redrawn in place below whatever stands above it. The
 * terminal is put back as it was even if a signal ends or stops the program.
 */
#pragma once

#include "client/render/preview.h"

struct terminal {
	int signals; /* Readable when terminal_take_signal() has work. */
};

/* False if standard output is no terminal, or one that cannot move its cursor. At most once. */
bool terminal_open(struct terminal *terminal);

/* Leaves the last drawing standing, with the cursor below it. */
void terminal_close(struct terminal *terminal);

struct preview_style terminal_style(void);

/* Replaces the last drawing with these lines, cut to the window. */
void terminal_draw(struct span lines);

/* Handles a resize or a stop from the keyboard. Draw again after it. */
void terminal_take_signal(const struct terminal *terminal);
