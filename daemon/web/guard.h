/* Who may have an answer. `allow` has been applied already, when the connection was accepted. */
#pragma once

#include "daemon/web/http_connection.h"

/* Each calls `serve`, perhaps later, or else answers with the refusal. */

/* For the page's files, which hold no secret. Host and Origin must be this server's. */
void guard_page(struct http_connection *connection,
		void (*serve)(struct http_connection *connection));

/* For every other route. It also needs the token, and refuses requests made by other sites. */
void guard_data(struct http_connection *connection,
		void (*serve)(struct http_connection *connection));
