/* The HTTP server behind the web page. docs/web.md has its routes and limits. */
#pragma once

#include "daemon/daemon.h"
#include "daemon/net/listeners.h"

struct web;

/* Borrows the listeners. With none it serves nothing. Returns NULL with the reason. */
struct web *web_open(struct daemon *daemon, struct listeners *listeners, struct reason *why);

/* Closes every connection too. Takes NULL. */
void web_close(struct web *web);

/* Call it when the configuration has changed. Clients that are no longer allowed are closed. */
void web_reload(struct web *web);

/* Call it when the token has been replaced. Requests that gave the old one are closed. */
void web_revoke_token(struct web *web);
