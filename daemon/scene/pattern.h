/* The test pattern. */
#pragma once

#include "daemon/scene/scene.h"
#include "daemon/support/account.h"

/* Covers the display until `end_ms` with a pattern that shows its rows, controllers and ROM. */
bool pattern_show(struct scene *scene, int64_t now_ms, int64_t end_ms, struct account *account,
		  struct reason *why);
