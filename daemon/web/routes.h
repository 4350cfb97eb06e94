/* What each path means. */
#pragma once

#include "daemon/web/http_connection.h"

/* Answers the connection's request, now or later. */
void routes_serve(struct http_connection *connection);
