/*
 * Learns the longest write that an I2C adapter takes, since the kernel has no way to ask.
 *
 * A CP2112 refuses more than 61 bytes with EINVAL, and the kernel's own check refuses with
 * EOPNOTSUPP; both come before anything is sent. A CH341 refuses more than 26 with EIO, which is
 * also what noise in the middle of a write gives. An adapter that refuses nothing pays nothing.
 */
#pragma once

/* All sizes count the bytes after the address. */
struct write_limit {
	int bytes;   /* The longest write to try. */
	int nominal; /* What the adapter's kind of transfer allows. */
	int proven;  /* The longest that has succeeded. */
	int doubted; /* The size of a longer one that failed with EIO, or 0. */
};

enum write_remedy {
	REMEDY_NONE,	/* The length was not the cause. */
	REMEDY_RESEND,	/* Nothing was sent. Send it again within the new limit. */
	REMEDY_RESTART, /* Part may have been sent. Initialise the module, and draw it again. */
};

void write_limit_init(struct write_limit *limit, int nominal);
void write_limit_succeeded(struct write_limit *limit, int size);

/* `error` is the write's errno, which is left as it is. */
enum write_remedy write_limit_failed(struct write_limit *limit, int size, int error);
