/* Turns a command's TEXT into ink, one for each cell, before anything is drawn. */
#pragma once

#include "daemon/commands/command.h"
#include "protocol/line.h"

/* Large, so leave it uninitialised: a page that no text reaches costs no memory. */
struct galley {
	int count;
	struct ink inks[LINE_LENGTH_MAX];
};

/* Takes the rest of the call's line. */
bool typeset(struct call *call, struct galley *galley);

static inline struct inks galley_inks(const struct galley *galley)
{
	return (struct inks){ galley->inks, galley->count };
}

/* Looks a name up as the call's pane knows it. */
const struct glyph *call_find_glyph(const struct call *call, struct span name);
