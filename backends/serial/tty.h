/* A serial port: raw, 8N1, without flow control, and held by one daemon alone. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "protocol/reason.h"

struct tty {
	const char *path;
	int baud;
	int descriptor; /* -1 while closed. A call that finds the port gone closes it. */
	bool is_usb;	/* Known once it is open. */
};

bool tty_check_baud(int baud, struct reason *why);

/* Sends nothing. On failure, errno is ENOENT only if nothing is at the path. */
bool tty_open(struct tty *tty, struct reason *why);

/* Harmless for a port that is closed. */
void tty_close(struct tty *tty);

/* How long the line takes to carry that many bytes. */
int64_t tty_line_ns(const struct tty *tty, size_t count);

/* Returns when the bytes have left, so that nothing queues in the kernel. Fails if they stall. */
bool tty_send(struct tty *tty, const uint8_t *bytes, size_t count, struct reason *why);

/* Takes up to `capacity` bytes that have come, and does not wait for any. */
bool tty_receive(struct tty *tty, uint8_t *bytes, size_t capacity, size_t *count,
		 struct reason *why);

void tty_discard_input(const struct tty *tty);
