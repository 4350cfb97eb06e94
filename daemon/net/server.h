/* Accepts clients on the configured addresses. */
#pragma once

#include "daemon/daemon.h"
#include "daemon/net/listeners.h"

struct server;

/* Borrows the listeners. Returns NULL with the reason. */
struct server *server_open(struct daemon *daemon, struct listeners *listeners, struct reason *why);

/* Closes every connection too. Takes NULL. */
void server_close(struct server *server);

/* Call it when the configuration has changed. Clients that are no longer allowed are closed. */
void server_reload(struct server *server);

/* Call it when the token has been replaced. Clients that gave the old one are closed. */
void server_revoke_token(struct server *server);
