#include "daemon/commands/hub.h"

#include <stdlib.h>

#include "daemon/commands/signs.h"
#include "daemon/commands/typeset.h"
#include "daemon/scene/poster.h"
#include "daemon/support/clock.h"

static bool set_up_scene(struct hub *hub)
{
	struct reason why;

	hub->account = account_open(&hub->ledger);
	if (!hub->account || !board_init(&hub->board, &hub->scene, NULL, hub->account, &why))
		return false;
	hub->lcdproc = lcdproc_new(&hub->scene);
	hub->welcome = sign_new_welcome(&hub->scene, hub->account, &why);
	hub->scene.welcome = hub->welcome;
	return hub->lcdproc && hub->welcome;
}

struct hub *hub_open(struct event_base *loop, const struct config *config, struct reason *why)
{
	struct hub *hub = calloc(1, sizeof *hub);

	reason_set(why, "out of memory");
	if (!hub)
		return NULL;
	hub->loop = loop;
	hub->config = hub->access.config = config;
	hub->started_ms = clock_now_ms();
	list_init(&hub->sessions);
	scene_init(&hub->scene, config);
	hub->galley = malloc(sizeof *hub->galley);
	if (hub->galley && set_up_scene(hub))
		hub->display = display_open(loop, &hub->scene, hub_press, hub, why);
	if (!hub->display) {
		hub_close(hub);
		return NULL;
	}
	return hub;
}

void hub_close(struct hub *hub)
{
	if (!hub)
		return;
	/* An alert would otherwise stay on the glass for ever. */
	poster_dismiss(&hub->scene, NEVER);
	display_close(hub->display);
	if (hub->lcdproc)
		lcdproc_free(hub->lcdproc);
	poster_free(hub->welcome);
	if (hub->board.home)
		board_finish(&hub->board);
	account_close(hub->account);
	free(hub->galley);
	free(hub);
}

void hub_reload(struct hub *hub)
{
	board_reload_glyphs(&hub->board);
	display_reload(hub->display);
}

void hub_press(void *hub, struct span key)
{
	struct hub *self = hub;

	self->counts.keys++;
	lcdproc_press(self->lcdproc, key, clock_now_ms());
}

bool hub_judge_token(struct hub *hub, const struct peer *peer, struct span token,
		     struct verdict *verdict, struct reason *why)
{
	const int64_t now_ms = clock_now_ms();

	if (access_delay_ms(&hub->access, peer, now_ms) > TOKEN_QUEUE_MS_MAX)
		return refuse(why, "too many wrong tokens from this address; try again later");
	verdict->is_right = access_try_token(&hub->access, peer, token, now_ms);
	verdict->delay_ms = access_delay_ms(&hub->access, peer, now_ms);
	if (!verdict->is_right) {
		hub->counts.wrong_tokens++;
		log_limited(&hub->client_log, "%s: wrong token", peer->text);
	}
	return true;
}

static uint64_t count_screens(const struct hub *hub)
{
	uint64_t count = 0;

	list_for_each(struct screen, screen, &hub->scene.screens, link)
		count++;
	return count;
}

static uint64_t count_panes(const struct hub *hub)
{
	uint64_t count = 0;

	table_for_each(struct sheet, sheet, &hub->board.sheets, entry)
		count += (uint64_t)sheet->live_layers;
	return count;
}

void hub_visit_figures(const struct hub *hub,
		       void (*visit)(const struct figure *figure, void *context), void *context)
{
	const struct geometry *geometry = &hub->config->module.geometry;
	const struct display_figures *display = display_figures(hub->display);
	const struct bus_report *bus = display_report(hub->display);
	const struct figure figures[] = {
		{ "uptime_seconds", "Time since the daemon started", FIGURE_LEVEL,
		  (uint64_t)(clock_now_ms() - hub->started_ms) / 1000 },
		{ "columns", "Width of the display", FIGURE_LEVEL, (uint64_t)geometry->columns },
		{ "rows", "Height of the display", FIGURE_LEVEL, (uint64_t)geometry->rows },
		{ "display_reachable", "1 while the display answers", FIGURE_LEVEL,
		  bus->is_reachable },
		{ "clients", "Clients connected", FIGURE_LEVEL, hub->session_count },
		{ "screens", "Screens of both dialects", FIGURE_LEVEL, count_screens(hub) },
		{ "panes", "Panes on all screens", FIGURE_LEVEL, count_panes(hub) },
		{ "client_memory_bytes", "Memory in what clients have made", FIGURE_LEVEL,
		  hub->ledger.used },
		{ "queued_reply_bytes", "Replies not yet sent", FIGURE_LEVEL, hub->replies_size },
		{ "connections", "Connections accepted", FIGURE_COUNT, hub->counts.connections },
		{ "connections_refused", "Connections turned away", FIGURE_COUNT,
		  hub->counts.connections_refused },
		{ "commands", "Command lines received", FIGURE_COUNT, hub->counts.commands },
		{ "commands_refused", "Replies that were huh?", FIGURE_COUNT,
		  hub->counts.commands_refused },
		{ "wrong_tokens", "Wrong tokens offered", FIGURE_COUNT, hub->counts.wrong_tokens },
		{ "stalled_readers", "Times a client stopped reading and lost replies",
		  FIGURE_COUNT, hub->counts.stalled_readers },
		{ "keys", "Keys pressed", FIGURE_COUNT, hub->counts.keys },
		{ "frames", "Frames that changed the picture", FIGURE_COUNT, display->frames },
		{ "glyphs_degraded", "Glyphs in this frame that found no slot", FIGURE_LEVEL,
		  (uint64_t)display->glyphs_degraded },
		{ "degradations", "Times a glyph found no slot", FIGURE_COUNT,
		  display->degradations },
		{ "bus_frames", "Frames drawn on the glass", FIGURE_COUNT, bus->frames },
		{ "bus_writes", "Bytes written to the controllers", FIGURE_COUNT, bus->writes },
		{ "bus_errors", "Bus transfers that failed", FIGURE_COUNT, bus->errors },
		{ "repairs", "Repairs of the glass", FIGURE_COUNT, bus->repairs },
	};

	for (size_t i = 0; i < COUNT_OF(figures); i++)
		visit(&figures[i], context);
}
