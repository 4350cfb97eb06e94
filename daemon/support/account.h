/* Memory that clients ask for, counted against a limit for each of them and one for them all. */
#pragma once

#include "protocol/reason.h"

enum { CLIENT_MEMORY_MAX = 4 << 20, TOTAL_MEMORY_MAX = 32 << 20 };

/* Start it zeroed, and keep it until every block is freed. */
struct ledger {
	size_t used;
};

struct account;

/* Returns NULL without memory. */
struct account *account_open(struct ledger *ledger);

/* Blocks may outlive their account's client, as panes do. The ledger goes on counting them. */
void account_close(struct account *account);

/* Returns zeroed memory, or NULL with the limit that was reached. */
void *account_allocate(struct account *account, size_t size, struct reason *why);

/* Takes a block of any account, or NULL. */
void account_free(void *block);
