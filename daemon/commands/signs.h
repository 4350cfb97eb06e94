/* What the daemon itself puts on the display. */
#pragma once

#include "daemon/scene/scene.h"
#include "daemon/support/account.h"

/* A poster with the address to connect to. */
struct screen *sign_new_welcome(struct scene *scene, struct account *account, struct reason *why);

/* Covers the display until `end_ms` with a pattern that shows its rows, controllers and ROM. */
bool sign_show_test_pattern(struct scene *scene, int64_t now_ms, int64_t end_ms,
			    struct account *account, struct reason *why);
