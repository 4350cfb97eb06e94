#include "protocol/telnet.h"

#include <stdint.h>

enum {
	SE = 240, /* The end of a subnegotiation, and the lowest command. */
	SB = 250, /* The start of one. */
	WILL = 251,
	DO = 253,
	DONT = 254,
	IAC = 255, /* "Interpret as command". Twice, it is the data byte 255. */
};

static enum telnet_state state_after_command(uint8_t command)
{
	if (command == SB)
		return TELNET_IN_SUBNEGOTIATION;
	return command >= WILL && command <= DONT ? TELNET_BEFORE_OPTION : TELNET_IN_DATA;
}

static enum telnet_state next_state(enum telnet_state state, uint8_t byte)
{
	switch (state) {
	case TELNET_AT_START:
		return byte == IAC ? TELNET_AFTER_FIRST_IAC : TELNET_NOT_SPOKEN;
	case TELNET_AFTER_FIRST_IAC:
		/* No client opens with IAC DONT, which is also the byte-order mark of UTF-16. */
		return byte >= SE && byte <= DO ? state_after_command(byte) : TELNET_NOT_SPOKEN;
	case TELNET_NOT_SPOKEN:
		return TELNET_NOT_SPOKEN;
	case TELNET_IN_DATA:
		return byte == IAC ? TELNET_AFTER_IAC : TELNET_IN_DATA;
	case TELNET_AFTER_IAC:
		return state_after_command(byte);
	case TELNET_BEFORE_OPTION:
		return TELNET_IN_DATA;
	case TELNET_IN_SUBNEGOTIATION:
		return byte == IAC ? TELNET_AFTER_IAC_IN_SUBNEGOTIATION : TELNET_IN_SUBNEGOTIATION;
	case TELNET_AFTER_IAC_IN_SUBNEGOTIATION:
		return byte == SE ? TELNET_IN_DATA : TELNET_IN_SUBNEGOTIATION;
	}
	return state;
}

struct span telnet_filter(struct telnet *telnet, struct span input, char *buffer)
{
	size_t length = 0;

	if (telnet->state == TELNET_NOT_SPOKEN)
		return input;

	for (size_t i = 0; i < input.length; i++) {
		const uint8_t byte = (uint8_t)input.bytes[i];
		const enum telnet_state before = telnet->state;

		telnet->state = next_state(before, byte);
		if (before == TELNET_AFTER_FIRST_IAC && telnet->state == TELNET_NOT_SPOKEN)
			buffer[length++] = (char)IAC;
		if (telnet->state == TELNET_NOT_SPOKEN ||
		    (before == TELNET_IN_DATA && byte != IAC) ||
		    (before == TELNET_AFTER_IAC && byte == IAC))
			buffer[length++] = (char)byte;
	}
	return (struct span){ buffer, length };
}
