#include "daemon/support/log.h"

#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/support/clock.h"

enum { MESSAGE_SIZE = 1536 };

/* A process has one standard error, so this state is not passed around. */
static struct {
	bool is_socket;
	bool owes_newline; /* The last line was written only in part. */
	uint64_t dropped, dropped_and_reported;
} stream;

/*
 * O_NONBLOCK on the inherited descriptor would also change it for the shell and for every other
 * writer. So a pipe or a terminal is opened anew, which gives us flags of our own.
 */
void log_open(void)
{
	struct stat status;

	if (fstat(STDERR_FILENO, &status) < 0)
		return;
	stream.is_socket = S_ISSOCK(status.st_mode);
	if (!S_ISFIFO(status.st_mode) && !S_ISCHR(status.st_mode))
		return;

	const int own = open("/proc/self/fd/2", O_WRONLY | O_NONBLOCK | O_NOCTTY);

	if (own < 0)
		return;
	dup2(own, STDERR_FILENO);
	close(own);
}

/* The poll() is for a pipe or a terminal that log_open() was not allowed to open. */
static ssize_t write_without_waiting(const char *bytes, size_t length)
{
	struct pollfd room = { .fd = STDERR_FILENO, .events = POLLOUT };

	if (stream.is_socket)
		return send(STDERR_FILENO, bytes, length, MSG_DONTWAIT | MSG_NOSIGNAL);
	return poll(&room, 1, 0) == 1 ? write(STDERR_FILENO, bytes, length) : -1;
}

static bool write_line(const char *message)
{
	char line[sizeof "\nlcdmuxd: \n" + MESSAGE_SIZE];
	const int length = snprintf(line, sizeof line, "%slcdmuxd: %s\n",
				    stream.owes_newline ? "\n" : "", message);
	const ssize_t written = write_without_waiting(line, (size_t)length);

	if (written > 0)
		stream.owes_newline = line[written - 1] != '\n';
	return written == length;
}

static bool report_dropped_lines(void)
{
	const uint64_t count = stream.dropped - stream.dropped_and_reported;
	char message[128];

	if (!count)
		return true;
	snprintf(message, sizeof message,
		 "log lines dropped while standard error was full: %" PRIu64, count);
	if (!write_line(message))
		return false;
	stream.dropped_and_reported = stream.dropped;
	return true;
}

__attribute__((format(printf, 1, 0))) static void put_line(const char *format, va_list arguments)
{
	char message[MESSAGE_SIZE];

	vsnprintf(message, sizeof message, format, arguments);
	for (char *byte = message; *byte; byte++)
		if ((unsigned char)*byte < ' ' || *byte == '\x7F')
			*byte = '?';
	if (!report_dropped_lines() || !write_line(message))
		stream.dropped++;
}

uint64_t log_dropped_lines(void)
{
	return stream.dropped;
}

void log_line(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	put_line(format, arguments);
	va_end(arguments);
}

void log_limited(struct log_limit *limit, const char *format, ...)
{
	const int64_t now_ms = clock_now_ms();
	va_list arguments;

	if (now_ms >= limit->window_ends_ms) {
		if (limit->left_out)
			log_line("%lu more messages were left out", limit->left_out);
		*limit = (struct log_limit){ .window_ends_ms = now_ms + LOG_WINDOW_MS };
	}
	if (limit->lines == LOG_BURST) {
		limit->left_out++;
		return;
	}
	limit->lines++;
	va_start(arguments, format);
	put_line(format, arguments);
	va_end(arguments);
}
