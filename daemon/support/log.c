#include "daemon/support/log.h"

#include <stdarg.h>
#include <stdio.h>

#include "daemon/support/clock.h"

enum { MESSAGE_SIZE = 1536 };

__attribute__((format(printf, 1, 0))) static void put_line(const char *format, va_list arguments)
{
	char message[MESSAGE_SIZE];

	vsnprintf(message, sizeof message, format, arguments);
	for (char *byte = message; *byte; byte++)
		if ((unsigned char)*byte < ' ' || *byte == '\x7F')
			*byte = '?';
	dprintf(fileno(stderr), "lcdmuxd: %s\n", message);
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
