#include "backends/i2c/ports.h"

/* The MCP23008's registers. The MCP23017 has each twice. */
enum mcp_register { IODIR, IPOL, GPINTEN, IOCON = 5, GPPU, GPIO = 9, OLAT };

enum {
	IOCON_SEQOP = 0x20, /* The register stays, or without IOCON_BANK alternates by port. */
	IOCON_BANK = 0x80,  /* Port B's registers follow all of A's, and not each its twin. */
	BANK_B = 0x10,
	PADDING_MAX_NS = 200000, /* A longer wait leaves the bus to others. */
};

static int port_count(const struct ports *ports)
{
	return ports->kind == EXPANDER_MCP23017 ? 2 : 1;
}

static uint8_t port_byte(unsigned pins, int port)
{
	return (uint8_t)(pins >> 8 * port);
}

/* Whether the bus spans both ports of an MCP23017, so that each change is a pair of bytes. */
static bool are_paired(const struct ports *ports)
{
	return port_byte(ports->bus_pins, 0) && port_byte(ports->bus_pins, 1);
}

static int first_bus_port(const struct ports *ports)
{
	return port_byte(ports->bus_pins, 0) ? 0 : 1;
}

static int address_of(const struct ports *ports, enum mcp_register reg, int port)
{
	if (ports->kind == EXPANDER_PCF8574)
		return NO_REGISTER;
	return are_paired(ports) ? 2 * (int)reg + port : (int)reg + port * BANK_B;
}

static uint8_t iocon(const struct ports *ports)
{
	return port_count(ports) == 2 && !are_paired(ports) ? IOCON_SEQOP | IOCON_BANK
							    : IOCON_SEQOP;
}

bool ports_open(struct ports *ports, const struct module_options *options, struct reason *why)
{
	ports->kind = options->i2c.expander;
	ports->queue.message.alternates = are_paired(ports);
	return adapter_open(&ports->queue.adapter, options, why);
}

/* Registers may move as IOCON changes, so nothing follows it in the same transfer. */
static bool write_iocon(struct ports *ports, int address, uint8_t value, struct reason *why)
{
	return write_queue_put(&ports->queue, address, value, why) &&
	       write_queue_flush(&ports->queue, why);
}

/* Without IOCON_BANK this address is port B's GPINTEN, where a 0 is right too. */
static bool leave_bank_mode(struct ports *ports, struct reason *why)
{
	return write_iocon(ports, IOCON, 0, why);
}

void ports_close(struct ports *ports)
{
	struct reason ignored;

	/* Other programs expect the registers where power-up puts them. */
	if (ports->queue.time_ns && iocon(ports) & IOCON_BANK)
		leave_bank_mode(ports, &ignored);
	adapter_close(&ports->queue.adapter);
}

static bool put_port(struct ports *ports, enum mcp_register reg, int port, unsigned pins,
		     struct reason *why)
{
	return write_queue_put(&ports->queue, address_of(ports, reg, port), port_byte(pins, port),
			       why);
}

static bool put_ports(struct ports *ports, enum mcp_register reg, unsigned pins, struct reason *why)
{
	return put_port(ports, reg, 0, pins, why) &&
	       (port_count(ports) == 1 || put_port(ports, reg, 1, pins, why));
}

static bool configure_mcp(struct ports *ports, struct reason *why)
{
	const bool is_wide = port_count(ports) == 2;

	return (!is_wide || leave_bank_mode(ports, why)) &&
	       write_iocon(ports, is_wide ? 2 * IOCON : IOCON, iocon(ports), why) &&
	       put_ports(ports, OLAT, ports->levels, why) && put_ports(ports, IPOL, 0, why) &&
	       put_ports(ports, GPINTEN, 0, why) && put_ports(ports, GPPU, ports->inputs, why) &&
	       put_ports(ports, IODIR, ~(unsigned)ports->outputs, why);
}

/* A PCF8574's pin is an input while it is set high. */
static uint16_t with_inputs(const struct ports *ports, uint16_t levels)
{
	return ports->kind == EXPANDER_PCF8574 ? levels | ports->inputs : levels;
}

bool ports_configure(struct ports *ports, uint16_t levels, struct reason *why)
{
	ports->levels = with_inputs(ports, levels);
	if (!write_queue_reset(&ports->queue, why))
		return false;
	if (ports->kind == EXPANDER_PCF8574)
		return put_ports(ports, OLAT, ports->levels, why);
	return configure_mcp(ports, why);
}

static bool put_bus_ports(struct ports *ports, struct reason *why)
{
	if (are_paired(ports))
		return put_ports(ports, OLAT, ports->levels, why);
	return put_port(ports, OLAT, first_bus_port(ports), ports->levels, why);
}

/* For a short wait, repeating the levels within this transfer is cheaper than starting another. */
static bool wait_until(struct ports *ports, int64_t earliest_ns, struct reason *why)
{
	struct write_queue *queue = &ports->queue;
	const int reg = address_of(ports, OLAT, first_bus_port(ports));

	for (int64_t early_ns; (early_ns = earliest_ns - write_queue_arrival_ns(queue, reg)) > 0;) {
		if (early_ns > PADDING_MAX_NS || queue->message.count == 0)
			return write_queue_wait(queue, reg, earliest_ns, why);
		if (!put_bus_ports(ports, why))
			return false;
	}
	return true;
}

bool ports_set(struct ports *ports, uint16_t levels, int64_t earliest_ns, struct reason *why)
{
	const int other_port = !first_bus_port(ports);
	const uint16_t changed = ports->levels ^ with_inputs(ports, levels);

	if (!wait_until(ports, earliest_ns, why))
		return false;
	ports->levels ^= changed;
	if (!are_paired(ports) && port_byte(changed, other_port) &&
	    !put_port(ports, OLAT, other_port, ports->levels, why))
		return false;
	return put_bus_ports(ports, why);
}

/* After a loss of power the pull-ups are off and registers have moved, so readings mean nothing. */
static bool check_configuration(struct ports *ports, struct reason *why)
{
	const struct module_options *options = ports->queue.adapter.options;
	uint8_t value;

	if (!message_read(&ports->queue.adapter, address_of(ports, IOCON, 0), &value, why))
		return false;
	return value == iocon(ports) ||
	       refuse(why, "the expander at 0x%02X on %s lost its settings; check its power",
		      options->i2c.address, options->i2c.device);
}

bool ports_read(struct ports *ports, uint16_t idle, uint16_t *active, struct reason *why)
{
	unsigned levels = 0;

	for (int port = 0; port < port_count(ports); port++) {
		uint8_t value = 0;

		if (port_byte(ports->inputs, port) &&
		    !message_read(&ports->queue.adapter, address_of(ports, GPIO, port), &value,
				  why))
			return false;
		levels |= (unsigned)value << 8 * port;
	}
	*active = (uint16_t)((levels ^ idle) & ports->inputs);
	return !*active || ports->kind == EXPANDER_PCF8574 || check_configuration(ports, why);
}

int ports_step_bytes(const struct ports *ports)
{
	return are_paired(ports) ? 2 : 1;
}
