#include "client/status/background.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "client/library/deadline.h"

struct job {
	struct source source;
	int descriptor;
};

static void *run_job(void *context)
{
	struct job *job = context;
	struct source_result result = { 0 };

	result.has_succeeded = source_read(&job->source, result.text, &result.why);
	result.finished_ms = monotonic_ms();
	send(job->descriptor, &result, sizeof result, MSG_NOSIGNAL);
	close(job->descriptor);
	free(job);
	return NULL;
}

/* Returns an errno value. The thread takes over the descriptor, if it starts. */
static int start_thread(const struct source *source, int descriptor)
{
	struct job *job = malloc(sizeof *job);
	pthread_t thread;

	if (!job)
		return ENOMEM;
	*job = (struct job){ *source, descriptor };

	const int error = pthread_create(&thread, NULL, run_job, job);

	if (error)
		free(job);
	else
		pthread_detach(thread);
	return error;
}

int background_start(const struct source *source, struct reason *why)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) < 0) {
		reason_set(why, "%s", strerror(errno));
		return -1;
	}

	const int error = start_thread(source, ends[1]);

	if (!error)
		return ends[0];
	reason_set(why, "%s", strerror(error));
	close(ends[0]);
	close(ends[1]);
	return -1;
}

bool background_take(int descriptor, struct source_result *result)
{
	const ssize_t size = recv(descriptor, result, sizeof *result, MSG_DONTWAIT);

	if (size < 0 && (errno == EAGAIN || errno == EINTR))
		return false;
	if (size != sizeof *result)
		*result = (struct source_result){ .why = { "its result was lost" } };
	close(descriptor);
	return true;
}
