/* Where to listen, and who may connect. */
#include <arpa/inet.h>
#include <ctype.h>
#include <string.h>

#include "conf/loader/items/item.h"

enum { IPV4_BITS = 32, IPV6_BITS = 128, MAPPED_BITS = IPV6_BITS - IPV4_BITS };

static const uint8_t mapped_prefix[MAPPED_BITS / 8] = { [10] = 0xFF, [11] = 0xFF };

static bool read_address(const struct item_source *source, uint16_t default_port,
			 struct address *address, struct reason *why)
{
	struct address parsed;

	if (!address_parse(source->text, default_port, &parsed, why))
		return false;
	address->is_path = parsed.is_path;
	if (parsed.is_path)
		return item_read_path(source, address->name, ADDRESS_PATH_MAX + 1, why);
	address->port = parsed.port;
	return span_copy(span_of(parsed.name), address->name, sizeof address->name);
}

static bool parse_listener(const struct item_source *source, void *item, struct reason *why)
{
	return read_address(source, DEFAULT_PORT, item, why);
}

static bool parse_web_listener(const struct item_source *source, void *item, struct reason *why)
{
	return read_address(source, DEFAULT_WEB_PORT, item, why);
}

static void format_listener(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	item_format_text(key, address_format(item).text, text);
}

const struct item_type listener_item = { .parse = parse_listener, .format = format_listener };
const struct item_type web_listener_item = { .parse = parse_web_listener,
					     .format = format_listener };

/* Returns the number of bits in an address of its family, or 0 if it is none. */
static int read_ip(struct span text, uint8_t address[IPV6_BITS / 8])
{
	char string[INET6_ADDRSTRLEN];

	if (text.length > 2 && text.bytes[text.length - 1] == ']' &&
	    span_strip_ignoring_case(&text, "["))
		text.length--;
	if (!span_copy(text, string, sizeof string))
		return 0;
	if (inet_pton(AF_INET6, string, address) == 1)
		return IPV6_BITS;
	memcpy(address, mapped_prefix, sizeof mapped_prefix);
	return inet_pton(AF_INET, string, address + sizeof mapped_prefix) == 1 ? IPV4_BITS : 0;
}

static bool parse_network(const struct item_source *source, void *item, struct reason *why)
{
	struct network *network = item;
	const struct span text = source->text;
	const char *slash = memchr(text.bytes, '/', text.length);
	const struct span ip = slash ? span_head(text, (size_t)(slash - text.bytes)) : text;
	const int width = read_ip(ip, network->address);
	int bits = width;

	if (!width)
		return refuse(why, "'%s' is not a network such as 192.168.1.0/24, fd00::/8 or ::1",
			      EXCERPT(text));
	if (slash &&
	    !word_to_int(span_skip(text, ip.length + 1), "prefix length", 0, width, &bits, why))
		return false;
	network->prefix_bits = IPV6_BITS - width + bits;
	for (int bit = network->prefix_bits; bit < IPV6_BITS; bit++)
		network->address[bit / 8] &= (uint8_t) ~(0x80U >> bit % 8);
	return true;
}

static void format_network(const struct key *key, const void *item, char text[ITEM_TEXT_SIZE])
{
	const struct network *network = item;
	const bool is_ipv4 = memcmp(network->address, mapped_prefix, sizeof mapped_prefix) == 0;
	const int skipped_bits = is_ipv4 ? MAPPED_BITS : 0;
	char ip[INET6_ADDRSTRLEN];

	(void)key;
	inet_ntop(is_ipv4 ? AF_INET : AF_INET6, network->address + skipped_bits / 8, ip, sizeof ip);
	snprintf(text, ITEM_TEXT_SIZE, "%s/%d", ip, network->prefix_bits - skipped_bits);
}

const struct item_type network_item = { .parse = parse_network, .format = format_network };

static bool parse_host(const struct item_source *source, void *item, struct reason *why)
{
	char *host = item;

	if (!text_item.parse(source, item, why))
		return false;
	for (; *host; host++) {
		if (!isalnum((unsigned char)*host) && !strchr("-._", *host))
			return refuse(why, "host '%s' is not a bare name such as panel.local",
				      EXCERPT(source->text));
		*host = (char)tolower((unsigned char)*host);
	}
	return true;
}

const struct item_type host_item = { .parse = parse_host, .format = item_format_text };
