/* One connection that has said `hello`, and all that it owns. */
#pragma once

#include "daemon/lcdproc/lcdproc.h"

enum { ID_LENGTH_MAX = 255 };

struct lcdproc {
	struct scene *scene;
};

struct lcdproc_client {
	struct lcdproc *lcdproc;
	const struct lcdproc_host *host;
	void *session;
	struct account *account;
	size_t name_length;
	char name[ID_LENGTH_MAX];
};

/* Sends one line. */
__attribute__((format(printf, 2, 3))) void client_tell(const struct lcdproc_client *client,
						       const char *format, ...);
