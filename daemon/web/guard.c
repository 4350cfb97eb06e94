#include "daemon/web/guard.h"

#include <arpa/inet.h>
#include <limits.h>
#include <unistd.h>

#include "daemon/web/reply.h"

/* Empty if there is none. */
static struct span header(const struct http_connection *connection, const char *name)
{
	const char *value =
		evhttp_find_header(evhttp_request_get_input_headers(connection->request), name);

	return span_trim(span_of(value ? value : ""));
}

static bool is_numeric(const char *name)
{
	struct in6_addr address;

	return inet_pton(AF_INET, name, &address) == 1 || inet_pton(AF_INET6, name, &address) == 1;
}

static bool is_this_machine(struct span name)
{
	char own[HOST_NAME_MAX + 1];

	return span_equals_ignoring_case(name, "localhost") ||
	       (gethostname(own, sizeof own) == 0 && span_strip_ignoring_case(&name, own) &&
		(!name.length || span_equals_ignoring_case(name, ".local")));
}

static bool is_configured(const struct config *config, struct span name)
{
	for (int i = 0; i < config->web.listen.count; i++)
		if (span_equals_ignoring_case(name, config->web.listen.items[i].name))
			return true;
	for (int i = 0; i < config->web.host_count; i++)
		if (span_equals_ignoring_case(name, config->web.hosts[i]))
			return true;
	return false;
}

/*
 * Stops DNS rebinding, in which another site points its own name at this server, so that browsers
 * take the two for one origin. That cannot be done with a numeric address. The port is not
 * compared, because it may have been forwarded.
 */
static bool is_our_host(const struct config *config, struct span host)
{
	struct address address;
	struct reason why;

	if (!host.length)
		return true; /* Every browser sends Host. */
	return !span_consists_of(host, DECIMAL_DIGITS) &&
	       address_parse(host, DEFAULT_WEB_PORT, &address, &why) && !address.is_path &&
	       (is_numeric(address.name) || is_configured(config, span_of(address.name)) ||
		is_this_machine(span_of(address.name)));
}

static bool is_our_origin(struct span origin, struct span host)
{
	return !origin.length || ((span_strip_ignoring_case(&origin, "http://") ||
				   span_strip_ignoring_case(&origin, "https://")) &&
				  spans_equal(origin, host));
}

static bool check_names(const struct http_connection *connection, struct reason *why)
{
	const struct span host = header(connection, "Host");
	const struct span origin = header(connection, "Origin");

	if (!is_our_host(connection->connections->daemon->config, host))
		return refuse(why, "'%s' is not a name of this server; add it to host in [web]",
			      EXCERPT(host));
	return is_our_origin(origin, host) ||
	       refuse(why, "requests from the origin '%s' are refused", EXCERPT(origin));
}

/* An image or a frame on another site is fetched without an Origin. */
static bool check_site(const struct http_connection *connection, struct reason *why)
{
	const struct span site = header(connection, "Sec-Fetch-Site");

	return !site.length || span_equals_ignoring_case(site, "same-origin") ||
	       span_equals_ignoring_case(site, "none") ||
	       refuse(why, "requests from other sites are refused");
}

static void forbid(struct http_connection *connection, const struct reason *why)
{
	log_limited(&connection->connections->daemon->sessions.log_limit, "%s: %s",
		    connection->peer.text, why->text);
	reply_line(connection, STATUS_FORBIDDEN, "%s", why->text);
}

static void ask_for_token(struct http_connection *connection, const char *text)
{
	reply_add_header(connection, "WWW-Authenticate", "Bearer realm=\"lcdmux\"");
	reply_line(connection, STATUS_UNAUTHORIZED, "%s", text);
}

static void refuse_token(struct http_connection *connection)
{
	ask_for_token(connection, "wrong token");
}

static void try_token(struct http_connection *connection, struct span token,
		      void (*serve)(struct http_connection *))
{
	struct verdict verdict;
	struct reason why;

	if (!pool_judge_token(&connection->connections->daemon->sessions, &connection->peer, token,
			      &verdict, &why)) {
		reply_line(connection, STATUS_TOO_MANY_REQUESTS, "%s", why.text);
		return;
	}
	connection->has_token = verdict.is_right;
	http_connection_after(connection, verdict.delay_ms,
			      verdict.is_right ? serve : refuse_token);
}

void guard_page(struct http_connection *connection,
		void (*serve)(struct http_connection *connection))
{
	struct reason why;

	if (check_names(connection, &why))
		serve(connection);
	else
		forbid(connection, &why);
}

void guard_data(struct http_connection *connection,
		void (*serve)(struct http_connection *connection))
{
	struct span credentials = header(connection, "Authorization");
	struct reason why;

	if (!check_names(connection, &why) || !check_site(connection, &why))
		forbid(connection, &why);
	else if (!access_needs_token(&connection->connections->daemon->sessions.access,
				     &connection->peer))
		serve(connection);
	else if (span_strip_ignoring_case(&credentials, "Bearer "))
		try_token(connection, span_trim(credentials), serve);
	else
		ask_for_token(connection, "a token is needed; send Authorization: Bearer TOKEN");
}
