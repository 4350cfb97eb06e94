/* The LCDproc dialect: its clients, their screens and widgets, the keys and the menu. No I/O. */
#pragma once

#include "daemon/lcdproc/keyset.h"
#include "daemon/scene/scene.h"
#include "daemon/support/account.h"

struct lcdproc;
struct lcdproc_client;

/* Clients that take each read for one message need `listen` and `ignore` apart from replies. */
enum event_timing { EVENT_AT_ONCE, EVENT_APART };

/* What the dialect needs of a client's session. */
struct lcdproc_host {
	/* Each queues one line, given without its ending. */
	void (*send)(void *session, struct span reply);
	void (*send_event)(void *session, struct span event, enum event_timing timing);
	/* Finds a glyph as the direct commands would. Returns its palette, to hold, or NULL. */
	struct palette *(*find_glyph)(void *session, struct span name, symbol_t *symbol);
	/* Calls lcdproc_client_set_backlight(), now or when the client's batch is committed. */
	bool (*run_backlight)(void *session, struct span word, int64_t now_ms, struct reason *why);
};

/* Settings are read from the scene's configuration when needed. Returns NULL without memory. */
struct lcdproc *lcdproc_new(struct scene *scene);

/* Free its clients first. */
void lcdproc_free(struct lcdproc *lcdproc);

/*
 * Sends the key to a client whose claim on it is at least `least`, and returns whether there was
 * one. While an alert covers the screens, only exclusive claims count.
 */
bool lcdproc_give_key(const struct lcdproc *lcdproc, struct span key, enum key_claim least);

/* Returns whether the menu is open and the key is one of its own. */
bool lcdproc_press_in_menu(struct lcdproc *lcdproc, struct span key, int64_t now_ms);

bool lcdproc_menu_is_open(const struct lcdproc *lcdproc);

/* Does nothing while no client has a menu. */
void lcdproc_open_menu(struct lcdproc *lcdproc, int64_t now_ms);

/* The dialect's command words, for `help` and for errors. Returns NULL past the last one. */
const char *lcdproc_command_name(size_t index);
const char *lcdproc_command_usage(size_t index);

/* Sends no greeting. The caller runs the client's `hello` line next, which does. */
struct lcdproc_client *lcdproc_client_new(struct lcdproc *lcdproc, const struct lcdproc_host *host,
					  void *session, struct account *account,
					  struct reason *why);

/* Its screens, keys and menu items end with it. Sends it nothing more. Takes NULL. */
void lcdproc_client_free(struct lcdproc_client *client);

/* `word` is that of the client's `backlight`. */
void lcdproc_client_set_backlight(struct lcdproc_client *client, struct span word);
bool lcdproc_client_is_dark(const struct lcdproc_client *client);

/* The name from `client_set`, in the client's own encoding. Empty if there was none. */
struct span lcdproc_client_name(const struct lcdproc_client *client);

/*
 * Runs a line and sends its replies, refusals too. Returns false, having done nothing, if the
 * command is not of this dialect. `bye` is left to the session.
 */
bool lcdproc_client_run(struct lcdproc_client *client, struct span line, int64_t now_ms);
