/* LCDproc's icons, drawn with the built-in glyphs. */
#pragma once

#include "daemon/glyphs/frame.h"
#include "protocol/span.h"

/* `matches` compares `name` with each of LCDproc's, which are in capitals. */
bool icon_find(struct span name, bool (*matches)(struct span, const char *), struct cell *cell);
