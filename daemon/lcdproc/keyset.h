/* The keys that one client, or one screen, has asked for. */
#pragma once

#include "daemon/support/account.h"
#include "daemon/support/table.h"

enum { KEYS_MAX = 256 };

/* Each claim is stronger than the one before. */
enum key_claim { KEY_UNCLAIMED, KEY_SHARED, KEY_EXCLUSIVE };

enum key_claim keyset_claim(const struct table *keys, struct span name);

/* A key that is there already stays as it is. */
bool keyset_add(struct table *keys, struct span name, enum key_claim claim, struct account *account,
		struct reason *why);

/* Returns whether it was there. */
bool keyset_remove(struct table *keys, struct span name);
void keyset_clear(struct table *keys);
