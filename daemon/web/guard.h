/* Who may have an answer. `allow` has been applied already, when the visitor connected. */
#pragma once

#include "daemon/web/visitor.h"

/* Each calls `serve`, perhaps later, or else answers with the refusal. */

/* For the page's files, which hold no secret. Host and Origin must be this server's. */
void guard_page(struct visitor *visitor, void (*serve)(struct visitor *visitor));

/* For all else. It needs the token too, and no other site may have prompted it. */
void guard_data(struct visitor *visitor, void (*serve)(struct visitor *visitor));
