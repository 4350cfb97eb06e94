/* A session whose replies stream out as the answer to one HTTP request. */
#pragma once

#include "daemon/web/http_connection.h"

enum { HTTP_SESSIONS_MAX = HTTP_CONNECTIONS_MAX / 2, COMMANDS_MS_MAX = 30000 };

/* Each of these answers the connection's request, if only with a refusal. */

/* Runs the request's body in a session of its own. */
void http_session_run(struct http_connection *connection);

/* Sends frames until the connection closes. The name may be empty. */
void http_session_watch(struct http_connection *connection, struct span name);

/* Hands the request's body to the watcher of that name, who gets the replies. */
void http_session_join(struct http_connection *connection, struct span name);
