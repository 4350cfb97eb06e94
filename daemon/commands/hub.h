/* What all sessions share: the scene, the display, and the rules of access. */
#pragma once

#include "daemon/commands/access.h"
#include "daemon/display/display.h"
#include "daemon/lcdproc/lcdproc.h"
#include "daemon/scene/board.h"
#include "daemon/support/log.h"

enum { CLIENTS_MAX = 2048, ALL_REPLIES_SIZE_MAX = 16 << 20 };

struct hub {
	struct event_base *loop;
	const struct config *config;
	struct access access;
	struct ledger ledger;
	struct account *account; /* The daemon's own. */
	struct scene scene;
	struct board board;
	struct screen *welcome;
	struct lcdproc *lcdproc;
	struct display *display;
	struct galley *galley;

	struct list sessions;
	size_t session_count;
	size_t replies_size; /* Queued, in all sessions. */
	struct log_limit client_log;
	int64_t started_ms;
	struct {
		uint64_t connections, connections_refused;
		uint64_t commands, commands_refused;
		uint64_t wrong_tokens, stalled_readers, keys;
	} counts;
};

/* Borrows the configuration, and opens the display. Returns NULL with the reason. */
struct hub *hub_open(struct event_base *loop, const struct config *config, struct reason *why);

/* Close its sessions first. The display keeps its picture. Takes NULL. */
void hub_close(struct hub *hub);

/* Call it when the configuration has changed. */
void hub_reload(struct hub *hub);

/* `hub` is a struct hub, in the form that key sources call. */
void hub_press(void *hub, struct span key);

struct verdict {
	bool is_right;
	int64_t delay_ms; /* The peer must not learn the verdict sooner. */
};

/* Counts and logs a wrong token. Fails, without a look at it, if the peer has sent too many. */
bool hub_judge_token(struct hub *hub, const struct peer *peer, struct span token,
		     struct verdict *verdict, struct reason *why);

struct figure {
	const char *name, *meaning;
	enum { FIGURE_LEVEL, FIGURE_COUNT } kind; /* A count only ever grows. */
	uint64_t value;
};

/* Shows each figure of `stats` to `visit`. */
void hub_visit_figures(const struct hub *hub,
		       void (*visit)(const struct figure *figure, void *context), void *context);
