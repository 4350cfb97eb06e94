#include "backends/i2c/write_limit.h"

#include <errno.h>
#include <stdbool.h>

enum {
	HID_BYTES_MAX = 60, /* What fits one report of an MCP2221. */
	CH341_BYTES_MAX = 26,
	BYTES_MIN = 2, /* A register and its value. */
};

void write_limit_init(struct write_limit *limit, int nominal)
{
	*limit = (struct write_limit){ .bytes = nominal, .nominal = nominal };
}

void write_limit_succeeded(struct write_limit *limit, int size)
{
	if (size > limit->proven)
		limit->proven = size;
	if (size >= limit->doubted)
		limit->doubted = 0;
}

/* Each EIO costs a restart, so this goes straight to the limits that adapters are known to have. */
static void lower_below(struct write_limit *limit, int size)
{
	if (size > HID_BYTES_MAX)
		limit->bytes = HID_BYTES_MAX;
	else if (size > CH341_BYTES_MAX)
		limit->bytes = CH341_BYTES_MAX;
	else
		limit->bytes = size / 2 > BYTES_MIN ? size / 2 : BYTES_MIN;
	if (limit->bytes < limit->proven)
		limit->bytes = limit->proven;
}

enum write_remedy write_limit_failed(struct write_limit *limit, int size, int error)
{
	const bool may_be_too_long = size > limit->proven && size > BYTES_MIN;

	if (may_be_too_long && (error == EINVAL || error == EOPNOTSUPP)) {
		limit->bytes = size - 1; /* Such a refusal is free, so every size is tried. */
		return REMEDY_RESEND;
	}
	/* One EIO may be noise, so only the second lowers the limit. */
	if (may_be_too_long && error == EIO) {
		if (limit->doubted)
			lower_below(limit, size);
		else
			limit->doubted = size;
		return REMEDY_RESTART;
	}
	/* This is an outage, so the failures that led up to it prove nothing about length. */
	limit->bytes = limit->nominal;
	limit->doubted = 0;
	return REMEDY_NONE;
}
