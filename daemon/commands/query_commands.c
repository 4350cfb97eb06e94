/* The commands that change nothing, and tell what there is. */
#include <inttypes.h>
#include <string.h>

#include "daemon/commands/client.h"
#include "daemon/metrics.h"

static bool check_reachable(struct call *call)
{
	const struct bus_report *report = display_report(call->client->daemon->display);

	return report->is_reachable ||
	       refuse(call->why, "the display is unreachable: %s", report->why.text);
}

bool run_sync(struct call *call)
{
	return call_await_glass(call, check_reachable);
}

static bool dump_text(struct call *call)
{
	if (!check_reachable(call))
		return false;
	view_print_text(display_view(call->client->daemon->display), call->session->output);
	return true;
}

static bool dump_pixels(struct call *call)
{
	if (!check_reachable(call))
		return false;
	view_print_pixels(display_view(call->client->daemon->display), call->session->output);
	return true;
}

bool run_dump(struct call *call)
{
	const struct span form = word_take(&call->rest);

	if (form.length && !span_equals_ignoring_case(form, "pixels"))
		return refuse(call->why, "'%s' is unknown; usage: dump [pixels]", EXCERPT(form));
	return call_await_glass(call, form.length ? dump_pixels : dump_text);
}

static bool start_watching(struct call *call)
{
	session_watch(call->session);
	return true;
}

bool run_watch(struct call *call)
{
	return call_await_glass(call, start_watching);
}

/* An LCDproc client may put anything in a name. Here it must stay one word. */
static struct excerpt name_as_word(struct span name)
{
	struct excerpt word = excerpt_of(name.length ? name : span_of("-"));

	for (char *blank; (blank = strchr(word.text, ' '));)
		*blank = '_';
	return word;
}

static void list_panes(struct session *session, const struct direct_screen *sheet)
{
	table_for_each(struct pane, pane, &sheet->panes, entry) {
		const struct rect *area = &pane->grid.area;

		if (pane->is_live)
			session_print(
				session,
				"pane %s screen=%s column=%d row=%d width=%d height=%d ttl=%.10g",
				pane->name, sheet->name, area->column + 1, area->row + 1,
				area->width, area->height, pane->ttl_ms / 1000.0);
	}
}

static void list_client(struct session *session, const struct session *other)
{
	const struct client *client = other->client;
	const struct span name =
		client->lcdproc ? lcdproc_client_name(client->lcdproc) : span_of("");

	session_print(session, "client %" PRIu64 " from=%s dialect=%s name=%s", other->number,
		      other->peer.text, client->lcdproc ? "lcdproc" : "direct",
		      name_as_word(name).text);
}

bool run_list(struct call *call)
{
	struct session *session = call->session;
	struct daemon *daemon = call->client->daemon;

	if (!session_has_room_for_a_list(session, call->why))
		return false;
	scene_settle(&daemon->scene, call->now_ms);
	list_for_each(struct screen, screen, &daemon->scene.screens, link)
		session_print(session, "screen %s kind=%s priority=%s shown=%d",
			      name_as_word(screen->name).text, screen->kind->name,
			      priority_names[screen->priority], screen == daemon->scene.current);
	table_for_each(struct direct_screen, sheet, &daemon->store.sheets, entry)
		list_panes(session, sheet);
	list_for_each(struct session, client, &daemon->sessions.members, link)
		list_client(session, client);
	return true;
}

static void print_metric(const struct metric *metric, void *session)
{
	session_print(session, "%s %" PRIu64, metric->name, metric->value);
}

/* Unlike `dump`, it has an answer when the display is unreachable. */
static bool print_metrics(struct call *call)
{
	metrics_visit(call->client->daemon, print_metric, call->session);
	return true;
}

bool run_stats(struct call *call)
{
	return call_await_glass(call, print_metrics);
}
