#include "protocol/address.h"

#include <stdio.h>
#include <string.h>

#include "protocol/words.h"

static bool parse_path(struct span text, struct address *address, struct reason *why)
{
	*address = (struct address){ .is_path = true };
	if (!span_copy(text, address->name, ADDRESS_PATH_MAX + 1))
		return refuse(why, "socket path '%s' is longer than %d bytes", EXCERPT(text),
			      ADDRESS_PATH_MAX);
	return true;
}

/* Leaves in `rest` what follows the host: nothing, or a colon and the port. */
static bool take_host(struct span *rest, struct span *host, struct reason *why)
{
	const struct span text = *rest;

	if (span_strip_ignoring_case(rest, "[")) {
		*host = span_head(*rest, span_find(*rest, ']'));
		*rest = span_skip(*rest, host->length);
		if (!span_strip_ignoring_case(rest, "]") || (rest->length && rest->bytes[0] != ':'))
			return refuse(why, "'%s' is not [V6]:PORT", EXCERPT(text));
		return true;
	}
	*host = span_head(text, span_find(text, ':'));
	*rest = span_skip(text, host->length);
	if (span_find(span_skip(*rest, 1), ':') + 1 < rest->length)
		return refuse(why, "put the IPv6 address in '%s' in brackets, as in [::1]:%d",
			      EXCERPT(text), DEFAULT_PORT);
	if (!host->length && rest->length)
		*host = span_of("*");
	return true;
}

bool address_parse(struct span text, uint16_t default_port, struct address *address,
		   struct reason *why)
{
	static const char host_alphabet[] =
		"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-_:%*" DECIMAL_DIGITS;
	const bool is_port_alone = span_consists_of(text, DECIMAL_DIGITS);
	struct span host = span_of("localhost");
	struct span rest = text;
	int port = default_port;

	if (span_find(text, '/') < text.length)
		return parse_path(text, address, why);
	if (!is_port_alone && !take_host(&rest, &host, why))
		return false;
	if ((is_port_alone || span_strip_ignoring_case(&rest, ":")) &&
	    !word_to_int(rest, "port", 1, UINT16_MAX, &port, why))
		return false;
	*address = (struct address){ .port = (uint16_t)port };
	if (!span_consists_of(host, host_alphabet) ||
	    !span_copy(host, address->name, sizeof address->name))
		return refuse(why, "'%s' is not HOST:PORT, [V6]:PORT or a path with a /",
			      EXCERPT(text));
	return true;
}

struct address_text address_format(const struct address *address)
{
	struct address_text out;

	if (address->is_path)
		snprintf(out.text, sizeof out.text, "%s", address->name);
	else if (strchr(address->name, ':'))
		snprintf(out.text, sizeof out.text, "[%s]:%u", address->name, address->port);
	else
		snprintf(out.text, sizeof out.text, "%s:%u", address->name, address->port);
	return out;
}
