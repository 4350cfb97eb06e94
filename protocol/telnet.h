/*
 * Removes the commands that a telnet client mixes with what its user types (RFC 854). None is
 * answered, which leaves the client in line mode with its own echo.
 */
#pragma once

#include "protocol/span.h"

enum telnet_state {
	TELNET_AT_START,
	TELNET_AFTER_FIRST_IAC, /* The next byte shows whether this is telnet or UTF-16. */
	TELNET_NOT_SPOKEN,
	TELNET_IN_DATA,
	TELNET_AFTER_IAC,
	TELNET_BEFORE_OPTION,
	TELNET_IN_SUBNEGOTIATION,
	TELNET_AFTER_IAC_IN_SUBNEGOTIATION,
};

/* Start it zeroed. The stream may arrive in any pieces. */
struct telnet {
	enum telnet_state state;
};

/* A byte may have been held back from the piece before. */
#define TELNET_FILTERED_SIZE(length) ((length) + 1)

/*
 * Returns either `input` itself or part of `buffer`, which holds TELNET_FILTERED_SIZE of its
 * length. Only a stream that opens with a telnet command is changed. In any other, 0xFF is a
 * character of Latin-1 or a part of UTF-16.
 */
struct span telnet_filter(struct telnet *telnet, struct span input, char *buffer);
