/* The screen that shows until a client first draws: the machine's name and its IP address. */
#pragma once

#include <event2/event.h>

#include "daemon/scene/scene.h"

struct welcome;

/* Becomes the scene's welcome, and follows changes while it is. Returns NULL with the reason. */
struct welcome *welcome_open(struct event_base *loop, struct scene *scene, struct reason *why);

/* Takes NULL. */
void welcome_close(struct welcome *welcome);
