#include "daemon/web/guard.h"

#include <arpa/inet.h>
#include <limits.h>
#include <unistd.h>

#include "daemon/web/reply.h"

/* Empty if there is none. */
static struct span header(const struct visitor *visitor, const char *name)
{
	const char *value =
		evhttp_find_header(evhttp_request_get_input_headers(visitor->request), name);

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
 * Another site can point a name of its own at this server, and is then its origin. It cannot do
 * that with a number. The port tells nothing, as it may have been forwarded.
 */
static bool is_our_host(const struct config *config, struct span host)
{
	struct address address;
	struct reason why;

	if (!host.length)
		return true; /* It is no browser. */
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

static bool check_names(const struct visitor *visitor, struct reason *why)
{
	const struct span host = header(visitor, "Host");
	const struct span origin = header(visitor, "Origin");

	if (!is_our_host(visitor->visitors->daemon->config, host))
		return refuse(why, "'%s' is not a name of this server; add it to host in [web]",
			      EXCERPT(host));
	return is_our_origin(origin, host) ||
	       refuse(why, "requests from the origin '%s' are refused", EXCERPT(origin));
}

/* An image or a frame on another site is fetched without an Origin. */
static bool check_site(const struct visitor *visitor, struct reason *why)
{
	const struct span site = header(visitor, "Sec-Fetch-Site");

	return !site.length || span_equals_ignoring_case(site, "same-origin") ||
	       span_equals_ignoring_case(site, "none") ||
	       refuse(why, "requests from other sites are refused");
}

static void forbid(struct visitor *visitor, const struct reason *why)
{
	log_limited(&visitor->visitors->daemon->sessions.log_limit, "%s: %s", visitor->peer.text,
		    why->text);
	reply_line(visitor, STATUS_FORBIDDEN, "%s", why->text);
}

static void ask_for_token(struct visitor *visitor, const char *text)
{
	reply_add_header(visitor, "WWW-Authenticate", "Bearer realm=\"lcdmux\"");
	reply_line(visitor, STATUS_UNAUTHORIZED, "%s", text);
}

static void refuse_token(struct visitor *visitor)
{
	ask_for_token(visitor, "wrong token");
}

static void try_token(struct visitor *visitor, struct span token, void (*serve)(struct visitor *))
{
	struct verdict verdict;
	struct reason why;

	if (!pool_judge_token(&visitor->visitors->daemon->sessions, &visitor->peer, token, &verdict,
			      &why)) {
		reply_line(visitor, STATUS_TOO_MANY_REQUESTS, "%s", why.text);
		return;
	}
	visitor->has_token = verdict.is_right;
	visitor_after(visitor, verdict.delay_ms, verdict.is_right ? serve : refuse_token);
}

void guard_page(struct visitor *visitor, void (*serve)(struct visitor *visitor))
{
	struct reason why;

	if (check_names(visitor, &why))
		serve(visitor);
	else
		forbid(visitor, &why);
}

void guard_data(struct visitor *visitor, void (*serve)(struct visitor *visitor))
{
	struct span credentials = header(visitor, "Authorization");
	struct reason why;

	if (!check_names(visitor, &why) || !check_site(visitor, &why))
		forbid(visitor, &why);
	else if (!access_needs_token(&visitor->visitors->daemon->sessions.access, &visitor->peer))
		serve(visitor);
	else if (span_strip_ignoring_case(&credentials, "Bearer "))
		try_token(visitor, span_trim(credentials), serve);
	else
		ask_for_token(visitor, "a token is needed; send Authorization: Bearer TOKEN");
}
