#include "client/library/lookup.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* Shared with a thread that may still run after the time-out. Its last user frees it. */
struct lookup {
	struct address address;
	int done_event;
	atomic_int users;
	atomic_int error;
	struct addrinfo *_Atomic found;
};

static int resolve(const struct address *address, int flags, struct addrinfo **found)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM,
					.ai_flags = AI_NUMERICSERV | flags };
	/* A server that listens on "*" is reached on loopback, which is NULL to getaddrinfo(). */
	const char *host = strcmp(address->name, "*") != 0 ? address->name : NULL;
	char port[sizeof "65535"];

	snprintf(port, sizeof port, "%u", address->port);
	return getaddrinfo(host, port, &hints, found);
}

static void lookup_leave(struct lookup *lookup)
{
	if (atomic_fetch_sub(&lookup->users, 1) > 1)
		return;
	if (lookup->found)
		freeaddrinfo(lookup->found);
	close(lookup->done_event);
	free(lookup);
}

static void *lookup_run(void *context)
{
	struct lookup *lookup = context;
	struct addrinfo *found = NULL;

	lookup->error = resolve(&lookup->address, 0, &found);
	lookup->found = found;
	eventfd_write(lookup->done_event, 1);
	lookup_leave(lookup);
	return NULL;
}

/* Returns an errno value. The thread must not take signals that are meant for the program's own. */
static int start_thread(struct lookup *lookup)
{
	sigset_t all, before;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	const int error = pthread_create(&thread, NULL, lookup_run, lookup);

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	return error ? error : pthread_detach(thread);
}

static struct lookup *lookup_start(const struct address *address, struct reason *why)
{
	const int done_event = eventfd(0, EFD_CLOEXEC);
	struct lookup *lookup = done_event < 0 ? NULL : malloc(sizeof *lookup);

	if (lookup) {
		*lookup = (struct lookup){ .address = *address,
					   .done_event = done_event,
					   .users = 2 };
		errno = start_thread(lookup);
		if (!errno)
			return lookup;
	}
	reason_set(why, "%s", strerror(errno));
	free(lookup);
	if (done_event >= 0)
		close(done_event);
	return NULL;
}

struct addrinfo *lookup_host(const struct address *address, struct deadline deadline,
			     struct reason *why)
{
	struct addrinfo *found = NULL;

	if (!resolve(address, AI_NUMERICHOST, &found))
		return found;

	struct lookup *lookup = lookup_start(address, why);

	if (!lookup)
		return NULL;
	if (!deadline_poll(deadline, &(struct pollfd){ lookup->done_event, POLLIN, 0 }, 1))
		reason_set(why, "looking up the name timed out");
	else if (!(found = atomic_exchange(&lookup->found, NULL)))
		reason_set(why, "%s", gai_strerror(lookup->error));
	lookup_leave(lookup);
	return found;
}
