/* The program's connection: its token, its place on the display, and when to try again. */
#pragma once

#include "client/connection/setup.h"
#include "client/input/token.h"
#include "client/library/deadline.h"
#include "client/options.h"
#include "client/report.h"

struct connection {
	const struct options *options;
	struct lcdmux *lcd;
	char token[TOKEN_SIZE]; /* Empty leaves it to the library. */
	struct setup setup;
	bool has_connected;
	int backoff_ms; /* Zero while all is well. */
	struct deadline next_try;
};

/* Connects; with --wait, however long that takes. Reports failure. Close the connection either way.
 */
enum outcome connection_open(struct connection *connection, const struct options *options);
void connection_close(struct connection *connection);

/* One try at connecting, and at being where the options or the last connection were. */
enum lcdmux_status connection_connect(struct connection *connection);

/* Sets `next_try` further off each time, until connection_recover(). True for the first loss of a
 * run. */
bool connection_back_off(struct connection *connection);

/* Call it when the server answers. True if that ends a run of losses. */
bool connection_recover(struct connection *connection);

/* Reports the library's error, unless the status is LCDMUX_OK. */
enum outcome connection_outcome(const struct connection *connection, enum lcdmux_status status);
