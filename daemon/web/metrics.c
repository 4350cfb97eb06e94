#include "daemon/web/metrics.h"

#include <inttypes.h>

static void print_figure(const struct figure *figure, void *out)
{
	const bool is_count = figure->kind == FIGURE_COUNT;
	const char *const name = figure->name;
	const char *const suffix = is_count ? "_total" : "";

	evbuffer_add_printf(out, "# HELP lcdmux_%s%s %s\n", name, suffix, figure->meaning);
	evbuffer_add_printf(out, "# TYPE lcdmux_%s%s %s\n", name, suffix,
			    is_count ? "counter" : "gauge");
	evbuffer_add_printf(out, "lcdmux_%s%s %" PRIu64 "\n", name, suffix, figure->value);
}

void metrics_print(const struct hub *hub, struct evbuffer *out)
{
	evbuffer_add_printf(out, "# HELP lcdmux_build_info The daemon's version\n"
				 "# TYPE lcdmux_build_info gauge\n"
				 "lcdmux_build_info{version=\"" LCDMUX_VERSION "\"} 1\n");
	hub_visit_figures(hub, print_figure, out);
}
