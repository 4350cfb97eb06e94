#include "daemon/service_manager.h"

#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "protocol/reason.h"

bool service_manager_is_present(void)
{
	return getenv("NOTIFY_SOCKET") != NULL;
}

/* The protocol is that of sd_notify(3): one datagram of assignments, one in each line. */
static void report(const char *assignments, const char *status)
{
	const char *path = getenv("NOTIFY_SOCKET");
	struct sockaddr_un manager = { .sun_family = AF_UNIX };
	char message[sizeof "READY=1\nSTATUS=" + REASON_SIZE];

	if (!path || !span_copy(span_of(path), manager.sun_path, sizeof manager.sun_path))
		return;
	if (path[0] == '@')
		manager.sun_path[0] = '\0'; /* A name in the abstract namespace. */
	snprintf(message, sizeof message, "%sSTATUS=%.*s", assignments,
		 (int)strcspn(status, "\r\n"), status);

	const socklen_t size = (socklen_t)(offsetof(struct sockaddr_un, sun_path) + strlen(path));
	const int descriptor = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (descriptor < 0)
		return;
	sendto(descriptor, message, strlen(message), MSG_NOSIGNAL, (struct sockaddr *)&manager,
	       size);
	close(descriptor);
}

void service_manager_report_ready(const char *status)
{
	report("READY=1\n", status);
}

void service_manager_report_status(const char *status)
{
	report("", status);
}
