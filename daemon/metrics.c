#include "daemon/metrics.h"

#include "backends/table.h"
#include "daemon/support/clock.h"

static uint64_t count_screens(const struct daemon *daemon)
{
	uint64_t count = 0;

	list_for_each(struct screen, screen, &daemon->scene.screens, link)
		count++;
	return count;
}

static uint64_t count_panes(const struct daemon *daemon)
{
	uint64_t count = 0;

	table_for_each(const struct direct_screen, screen, &daemon->store.screens, entry)
		count += (uint64_t)screen->pane_counts[PANE_PRESENT];
	return count;
}

static uint64_t count_values(const struct daemon *daemon, int64_t now_ms)
{
	uint64_t count = 0;

	table_for_each(const struct value, value, &daemon->scene.values.table, entry)
		count += value->expires_ms > now_ms;
	return count;
}

static uint64_t brightness_percent(const struct daemon *daemon)
{
	return (uint64_t)brightness_to_percent(daemon->scene.light.brightness,
					       daemon->config->module.brightness_percent);
}

void metrics_visit(const struct daemon *daemon,
		   void (*visit)(const struct metric *metric, void *context), void *context)
{
	const int64_t now_ms = clock_now_ms();
	const struct module_options *module = &daemon->config->module;
	const struct geometry *geometry = &module->geometry;
	const struct display_figures *display = display_figures(daemon->display);
	const struct bus_report *bus = display_report(daemon->display);
	const struct metric metrics[] = {
		{ "uptime_seconds", "Time since the daemon started", METRIC_GAUGE,
		  (uint64_t)(now_ms - daemon->started_ms) / 1000 },
		{ "columns", "Width of the display", METRIC_GAUGE, (uint64_t)geometry->columns },
		{ "rows", "Height of the display", METRIC_GAUGE, (uint64_t)geometry->rows },
		{ "display_reachable", "1 while the display answers", METRIC_GAUGE,
		  bus->is_reachable },
		{ "display_dims", "1 if the display can be dimmed", METRIC_GAUGE,
		  backend_traits(module).dims },
		{ "brightness_percent", "Brightness of the backlight while it is on", METRIC_GAUGE,
		  brightness_percent(daemon) },
		{ "light_mode", "0 for light auto, 1 for on and 2 for off", METRIC_GAUGE,
		  daemon->scene.light.mode },
		{ "clients", "Clients connected", METRIC_GAUGE, daemon->sessions.member_count },
		{ "screens", "Screens of both dialects", METRIC_GAUGE, count_screens(daemon) },
		{ "panes", "Panes on all screens", METRIC_GAUGE, count_panes(daemon) },
		{ "values", "Values that are set", METRIC_GAUGE, count_values(daemon, now_ms) },
		{ "alerts", "Alerts on show or waiting beneath", METRIC_GAUGE,
		  (uint64_t)daemon->scene.alerts.count },
		{ "client_memory_bytes", "Memory in what clients have made", METRIC_GAUGE,
		  daemon->ledger.used },
		{ "queued_reply_bytes", "Replies not yet sent", METRIC_GAUGE,
		  daemon->sessions.replies_size },
		{ "connections", "Connections accepted", METRIC_COUNTER,
		  daemon->sessions.counts.connections },
		{ "connections_refused", "Connections turned away", METRIC_COUNTER,
		  daemon->sessions.counts.connections_refused },
		{ "commands", "Command lines received", METRIC_COUNTER,
		  daemon->sessions.counts.commands },
		{ "commands_refused", "Replies that were huh?", METRIC_COUNTER,
		  daemon->sessions.counts.commands_refused },
		{ "wrong_tokens", "Wrong tokens offered", METRIC_COUNTER,
		  daemon->sessions.counts.wrong_tokens },
		{ "stalled_readers", "Times a client stopped reading and lost replies",
		  METRIC_COUNTER, daemon->sessions.counts.stalled_readers },
		{ "log_lines_dropped", "Log lines that standard error had no room for",
		  METRIC_COUNTER, log_dropped_lines() },
		{ "keys", "Keys pressed", METRIC_COUNTER, daemon->keys.press_count },
		{ "frames_composed", "Frames composed, changed or not", METRIC_COUNTER,
		  display->frames_composed },
		{ "frames", "Frames that changed the picture", METRIC_COUNTER, display->frames },
		{ "glyphs_degraded", "Glyphs in this frame that found no slot", METRIC_GAUGE,
		  (uint64_t)display->glyphs_degraded },
		{ "degradations", "Times a glyph found no slot", METRIC_COUNTER,
		  display->degradations },
		{ "bus_frames", "Frames drawn on the glass", METRIC_COUNTER, bus->frames },
		{ "bus_writes", "Bytes written to the controllers", METRIC_COUNTER, bus->writes },
		{ "bus_errors", "Bus transfers that failed", METRIC_COUNTER, bus->errors },
		{ "repairs", "Repairs of the glass", METRIC_COUNTER, bus->repairs },
	};

	for (size_t i = 0; i < COUNT_OF(metrics); i++)
		visit(&metrics[i], context);
}
