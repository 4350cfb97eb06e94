/* What each path means. */
#pragma once

#include "daemon/web/visitor.h"

/* Answers the visitor's request, now or later. */
void routes_serve(struct visitor *visitor);
