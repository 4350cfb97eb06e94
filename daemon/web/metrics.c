#include "daemon/web/metrics.h"

#include <inttypes.h>

static void print_metric(const struct metric *metric, void *out)
{
	const bool is_count = metric->kind == METRIC_COUNTER;
	const char *const name = metric->name;
	const char *const suffix = is_count ? "_total" : "";

	evbuffer_add_printf(out, "# HELP lcdmux_%s%s %s\n", name, suffix, metric->meaning);
	evbuffer_add_printf(out, "# TYPE lcdmux_%s%s %s\n", name, suffix,
			    is_count ? "counter" : "gauge");
	evbuffer_add_printf(out, "lcdmux_%s%s %" PRIu64 "\n", name, suffix, metric->value);
}

void metrics_print(const struct daemon *daemon, struct evbuffer *out)
{
	evbuffer_add_printf(out, "# HELP lcdmux_build_info The daemon's version\n"
				 "# TYPE lcdmux_build_info gauge\n"
				 "lcdmux_build_info{version=\"" LCDMUX_VERSION "\"} 1\n");
	metrics_visit(daemon, print_metric, out);
}
