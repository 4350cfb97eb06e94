/* Turns a command's TEXT into ink, one for each cell, before anything is drawn. */
#pragma once

#include "daemon/commands/command.h"
#include "protocol/line.h"

/*
 * The daemon has the only one. It is large, and on the heap a page that no text reaches costs no
 * memory, whereas on the stack the probes against stack clashes would touch them all.
 */
struct galley {
	int count;
	struct ink inks[LINE_LENGTH_MAX];
	uint32_t characters[LINE_LENGTH_MAX]; /* Not yet joined into graphemes. */
};

/* Takes the rest of the call's line. The galley holds it until the next call. May return NULL. */
struct galley *typeset(struct call *call);

static inline struct inks galley_inks(const struct galley *galley)
{
	return (struct inks){ galley->inks, galley->count };
}

/* Looks a name up as the call's pane knows it. */
const struct glyph *call_find_glyph(const struct call *call, struct span name);
