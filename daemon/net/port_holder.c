#include "daemon/net/port_holder.h"

#include <string.h>
#include <sys/time.h>
#include <unistd.h>

static enum port_holder holder_of_reply(struct span reply)
{
	if (span_strip_ignoring_case(&reply, "huh? Invalid command"))
		return HOLDER_LCDD;
	if (span_strip_ignoring_case(&reply, "bye") || span_strip_ignoring_case(&reply, "huh? "))
		return HOLDER_LCDMUXD;
	return HOLDER_UNKNOWN;
}

/* Both servers answer `hello` alike, but LCDd has no `help`. */
enum port_holder port_holder_identify(const struct endpoint *endpoint)
{
	static const char question[] = "help bye\n";
	const struct timeval patience = { .tv_sec = 1 };
	const int probe = socket(endpoint->address.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
	char reply[128];
	ssize_t length = 0;

	if (probe < 0)
		return HOLDER_UNKNOWN;
	setsockopt(probe, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
	setsockopt(probe, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
	if (connect(probe, (const struct sockaddr *)&endpoint->address, endpoint->size) == 0 &&
	    send(probe, question, strlen(question), MSG_NOSIGNAL) > 0)
		length = recv(probe, reply, sizeof reply, 0);
	close(probe);
	return length > 0 ? holder_of_reply((struct span){ reply, (size_t)length })
			  : HOLDER_UNKNOWN;
}
