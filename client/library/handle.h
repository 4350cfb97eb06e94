/* What is behind a `struct lcdmux`. */
#pragma once

#include "client/library/key_queue.h"
#include "client/library/lcdmux.h"
#include "protocol/address.h"
#include "protocol/line.h"

enum { STREAM_BUFFER_SIZE = 4 * LINE_LENGTH_MAX, DATA_SIZE_MAX = 4 << 20 };

struct lcdmux {
	int descriptor; /* -1 without a connection. */
	int timeout_ms;
	struct address_text server;
	struct reason why;

	char *data; /* Of the last command. */
	size_t data_length, data_capacity;

	struct key_queue keys;

	size_t output_length;
	size_t input_start, input_end;
	char output[STREAM_BUFFER_SIZE];
	char input[STREAM_BUFFER_SIZE];
};

/* Closes the connection, and forgets what was under way. */
void stream_close(struct lcdmux *lcd);

/* Closes it for that cause, and returns LCDMUX_DISCONNECTED. */
enum lcdmux_status stream_lose(struct lcdmux *lcd, const char *cause);

/* As lcdmux_receive(), but takes only what is new, and leaves the queue of keys alone. */
enum lcdmux_status stream_receive(struct lcdmux *lcd, int wait_ms, const char **line);
