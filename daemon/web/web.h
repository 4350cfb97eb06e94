/* The HTTP server behind the web page. docs/web.md has its routes and limits. */
#pragma once

#include "daemon/daemon.h"

struct web;

/* With no address configured it serves nothing. Returns NULL with the reason. */
struct web *web_open(struct daemon *daemon, struct reason *why);

/* Closes every connection too. Takes NULL. */
void web_close(struct web *web);

/* Logs where the page is. */
void web_announce(const struct web *web);

/* Call it when the configuration has changed. Clients that are no longer allowed are closed. */
void web_reload(struct web *web);
