#include "backends/serial/serial.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "backends/key_map.h"
#include "backends/serial/matrix_orbital.h"
#include "backends/serial/prefixed.h"

static const struct link_protocol *const protocols[] = {
	[SERIAL_MATRIX_ORBITAL] = &matrix_orbital_protocol,
	[SERIAL_LOS_PANEL] = &los_panel_protocol,
	[SERIAL_LCDSERIALIZER] = &lcdserializer_protocol,
	[SERIAL_EZIO] = &ezio_protocol,
	[SERIAL_ADAFRUIT] = &adafruit_protocol,
};

const char *serial_protocol_name(size_t protocol)
{
	return protocol <= SERIAL_ADAFRUIT ? protocols[protocol]->name : NULL;
}

static bool check_keys(const struct key_map *map, const struct link_protocol *protocol,
		       struct reason *why)
{
	const uint8_t prefix = protocol->keys.prefix;

	if (map->count > 0 && !protocol->keys.usual_map)
		return refuse(why, "key %s cannot be pressed: %s has no keys", map->bindings[0].key,
			      protocol->name);
	if (prefix != NO_KEY_PREFIX && key_map_find(map, prefix))
		return refuse(why,
			      "key %s has the code 0x%02X, which %s sends before every key; give "
			      "the byte that follows it",
			      key_map_find(map, prefix), prefix, protocol->name);
	return key_map_check(map, why);
}

bool serial_check(const struct module_options *options, struct reason *why)
{
	const struct link_protocol *protocol = protocols[options->serial.protocol];

	if (!options->serial.device[0])
		return refuse(why,
			      "device is missing from [serial]; give a port, such as /dev/ttyUSB0");
	return tty_check_baud(link_baud(options, protocol), why) &&
	       protocol->check(options, protocol->name, why) &&
	       check_keys(&options->serial.key_map, protocol, why);
}

struct backend *serial_open(const struct module_options *options, struct reason *why)
{
	const struct link_protocol *protocol = protocols[options->serial.protocol];

	return protocol->open(options, protocol, why);
}

struct backend_traits serial_traits(const struct module_options *options)
{
	return protocols[options->serial.protocol]->traits;
}

/* The port is not opened, because that alone restarts an Arduino. */
void serial_report(const struct module_options *options, FILE *out)
{
	const struct link_protocol *protocol = protocols[options->serial.protocol];
	char node[PATH_MAX];

	if (realpath(options->serial.device, node))
		fprintf(out, "serial port: %s\n", node);
	else
		fprintf(out, "serial port: %s: %s\n", options->serial.device, strerror(errno));
	fprintf(out, "serial protocol: %s\n", protocol->name);
	fprintf(out, "serial speed: %d baud, 8N1\n", link_baud(options, protocol));
}
