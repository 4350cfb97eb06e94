/* The program's connection: its token, its place on the display, and when to try again. */
#pragma once

#include "client/library/deadline.h"
#include "client/options.h"
#include "client/place.h"
#include "client/report.h"

enum { TOKEN_SIZE = 257 };

struct link {
	const struct options *options;
	struct lcdmux *lcd;
	char token[TOKEN_SIZE]; /* Empty leaves it to the library. */
	struct place place;
	bool has_connected;
	int backoff_ms; /* Zero while all is well. */
	struct deadline next_try;
};

/* Connects; with --wait, however long that takes. Reports failure. Close the link either way. */
enum outcome link_open(struct link *link, const struct options *options);
void link_close(struct link *link);

/* One try at connecting, and at being where the options or the last connection were. */
enum lcdmux_status link_connect(struct link *link);

/* Sets `next_try` further off each time, until link_recover(). True for the first loss of a run. */
bool link_back_off(struct link *link);

/* Call it when the server answers. True if that ends a run of losses. */
bool link_recover(struct link *link);

/* Reports the library's error, unless the status is LCDMUX_OK. */
enum outcome link_outcome(const struct link *link, enum lcdmux_status status);
