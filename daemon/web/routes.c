#include "daemon/web/routes.h"

#include "daemon/web/assets.h"
#include "daemon/web/conversation.h"
#include "daemon/web/guard.h"
#include "daemon/web/metrics.h"
#include "daemon/web/reply.h"

struct route {
	const char *path;
	unsigned methods;
	const char *method_names;
	void (*serve)(struct visitor *visitor);
};

static struct span path_of(const struct visitor *visitor)
{
	const char *path = evhttp_uri_get_path(evhttp_request_get_evhttp_uri(visitor->request));

	return span_of(path ? path : "");
}

/* No value that a route takes needs escaping. Returns `otherwise` if the key is absent. */
static struct span parameter(const struct visitor *visitor, const char *key, const char *otherwise)
{
	const char *query = evhttp_uri_get_query(evhttp_request_get_evhttp_uri(visitor->request));

	for (struct span rest = span_of(query ? query : ""); rest.length;) {
		struct span pair = span_take(&rest, '&');

		if (span_strip_ignoring_case(&pair, key) && span_strip_ignoring_case(&pair, "="))
			return pair;
	}
	return span_of(otherwise);
}

static void serve_commands(struct visitor *visitor)
{
	const struct span name = parameter(visitor, "session", "");

	if (name.length)
		conversation_join(visitor, name);
	else
		conversation_run(visitor);
}

static void serve_watch(struct visitor *visitor)
{
	const struct span name = parameter(visitor, "session", "");
	struct reason why;

	if (!name.length || word_check_name(name, "session name", &why))
		conversation_watch(visitor, name);
	else
		reply_line(visitor, HTTP_BADREQUEST, "%s", why.text);
}

/* Returns the number of rows, or 0 with the reason. */
static int read_glyph(const struct visitor *visitor, uint8_t *rows, struct reason *why)
{
	static const char *const fonts[] = { "5x8", "5x10", NULL };
	static const int heights[] = { CELL_HEIGHT_5X8, CELL_HEIGHT_5X10 };
	static const char *const bases[] = {
		[NOTATION_HEX] = "hex", [NOTATION_DECIMAL] = "dec", NULL
	};
	struct evbuffer *body = evhttp_request_get_input_buffer(visitor->request);
	const char *bytes = (const char *)evbuffer_pullup(body, -1);
	const struct span text =
		bytes ? (struct span){ bytes, evbuffer_get_length(body) } : span_of("");
	int font, base;

	if (!word_to_choice(parameter(visitor, "font", fonts[0]), "font", fonts, &font, why) ||
	    !word_to_choice(parameter(visitor, "base", bases[0]), "base", bases, &base, why) ||
	    !notation_parse(text, (enum notation_base)base, heights[font], rows, why))
		return 0;
	return heights[font];
}

static void serve_glyph(struct visitor *visitor)
{
	uint8_t rows[NOTATION_ROWS_MAX];
	struct reason why;
	const int count = read_glyph(visitor, rows, &why);

	if (!count) {
		reply_line(visitor, HTTP_BADREQUEST, "%s", why.text);
		return;
	}
	for (int i = 0; i < count; i++)
		evbuffer_add_printf(reply_body(visitor), "%02X%c", rows[i],
				    i + 1 < count ? ' ' : '\n');
	reply_send(visitor, HTTP_OK, PLAIN_TEXT);
}

static void serve_metrics(struct visitor *visitor)
{
	metrics_print(visitor->visitors->daemon, reply_body(visitor));
	reply_send(visitor, HTTP_OK, METRICS_TYPE);
}

static void serve_health(struct visitor *visitor)
{
	const struct bus_report *report = display_report(visitor->visitors->daemon->display);

	if (report->is_reachable)
		reply_line(visitor, HTTP_OK, "ok");
	else
		reply_line(visitor, HTTP_SERVUNAVAIL, "the display is unreachable: %s",
			   report->why.text);
}

static void serve_asset(struct visitor *visitor)
{
	const struct span path = path_of(visitor);
	const struct span wanted = span_equals(path, "/") ? span_of("/index.html") : path;

	for (const struct asset *asset = assets; asset->path; asset++) {
		if (!span_equals(wanted, asset->path))
			continue;
		evbuffer_add_reference(reply_body(visitor), asset->bytes, asset->size, NULL, NULL);
		reply_send(visitor, HTTP_OK, asset->type);
		return;
	}
	reply_line(visitor, HTTP_NOTFOUND, "there is nothing at '%s'", EXCERPT(path));
}

static const struct route routes[] = {
	{ "/commands", EVHTTP_REQ_POST, "POST", serve_commands },
	{ "/watch", EVHTTP_REQ_GET, "GET", serve_watch },
	{ "/glyph", EVHTTP_REQ_POST, "POST", serve_glyph },
	{ "/metrics", EVHTTP_REQ_GET | EVHTTP_REQ_HEAD, "GET, HEAD", serve_metrics },
	{ "/health", EVHTTP_REQ_GET | EVHTTP_REQ_HEAD, "GET, HEAD", serve_health },
	{ NULL, EVHTTP_REQ_GET | EVHTTP_REQ_HEAD, "GET, HEAD", serve_asset },
};

void routes_serve(struct visitor *visitor)
{
	const struct route *route = routes;

	while (route->path && !span_equals(path_of(visitor), route->path))
		route++;
	if (!(evhttp_request_get_command(visitor->request) & route->methods)) {
		reply_add_header(visitor, "Allow", route->method_names);
		reply_line(visitor, HTTP_BADMETHOD, "'%s' takes %s", EXCERPT(path_of(visitor)),
			   route->method_names);
	} else if (route->path) {
		guard_data(visitor, route->serve);
	} else {
		guard_page(visitor, route->serve);
	}
}
