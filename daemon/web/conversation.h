/* A session whose replies stream out as the answer to one HTTP request. */
#pragma once

#include "daemon/web/visitor.h"

enum { CONVERSATIONS_MAX = VISITORS_MAX / 2, COMMANDS_MS_MAX = 30000 };

/* Each of these answers the visitor's request, if only with a refusal. */

/* Runs the request's body in a session of its own. */
void conversation_run(struct visitor *visitor);

/* Sends frames for as long as the visitor stays. The name may be empty. */
void conversation_watch(struct visitor *visitor, struct span name);

/* Hands the request's body to the watcher of that name, who gets the replies. */
void conversation_join(struct visitor *visitor, struct span name);

/* For the visitor that owns it. Takes NULL. */
void conversation_close(struct conversation *conversation);
