/* The LCDproc dialect: its clients, their screens and widgets, the keys and the menu. No I/O. */
#pragma once

#include "daemon/scene/palette.h"
#include "daemon/scene/scene.h"
#include "daemon/support/account.h"

struct lcdproc;
struct lcdproc_client;

/* What the dialect needs of a client's session. None of these calls back into the dialect. */
struct lcdproc_host {
	/* Queues one reply or event, given without its line ending. */
	void (*send)(void *session, struct span line);
	/* A glyph as the client's direct commands would find it, or NULL. Hold it to keep it. */
	const struct glyph *(*find_glyph)(void *session, struct span name);
	/* The client said `backlight on` or `off`, which also counts for what it drew directly. */
	void (*set_backlight)(void *session, enum backlight backlight);
};

/* Settings are read from the scene's configuration when needed. Returns NULL without memory. */
struct lcdproc *lcdproc_new(struct scene *scene);

/* Free its clients first. */
void lcdproc_free(struct lcdproc *lcdproc);

/* Gives a key to the client that has taken it, or to the menu, or uses it to change screens. */
void lcdproc_press(struct lcdproc *lcdproc, struct span key, int64_t now_ms);

/* The dialect's command words, for `help` and for errors. Returns NULL past the last one. */
const char *lcdproc_command_name(size_t index);
const char *lcdproc_command_usage(size_t index);

/* Sends nothing: run the client's `hello` next. */
struct lcdproc_client *lcdproc_client_new(struct lcdproc *lcdproc, const struct lcdproc_host *host,
					  void *session, struct account *account,
					  struct reason *why);

/* Its screens, keys and menu items end with it. Sends it nothing more. Takes NULL. */
void lcdproc_client_free(struct lcdproc_client *client);

/* What it called itself, as it sent it. Empty if it has not. */
struct span lcdproc_client_name(const struct lcdproc_client *client);

/*
 * Runs a line and sends its replies, refusals too. Returns false, having done nothing, if the
 * command is not of this dialect. `bye` is left to the session.
 */
bool lcdproc_client_run(struct lcdproc_client *client, struct span line, int64_t now_ms);
