/* The screen that shows until a client first draws. */
#pragma once

#include "daemon/scene/scene.h"
#include "daemon/support/account.h"

/* Tells the address to connect to. */
struct screen *welcome_new(struct scene *scene, struct account *account, struct reason *why);
