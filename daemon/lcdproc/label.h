/* A client's text, ready to draw. */
#pragma once

#include "daemon/drawing/text.h"
#include "daemon/lcdproc/charset.h"
#include "daemon/support/account.h"

/* Start it zeroed. */
struct label {
	symbol_t *symbols;
	int count, capacity;
};

/* Makes room for a text of that many bytes. What it holds stays, if it fits or if this fails. */
bool label_reserve(struct label *label, size_t length, struct account *account, struct reason *why);

/* Reserve first. */
void label_set(struct label *label, struct span text, enum lcdproc_charset charset);

void label_finish(struct label *label);

static inline struct symbols label_text(const struct label *label)
{
	return (struct symbols){ label->symbols, label->count };
}

/* A title bar across the canvas. A long title moves to and fro, counting from `start_ms`. */
void label_draw_title(const struct label *label, const struct canvas *canvas, int row,
		      int64_t start_ms);
