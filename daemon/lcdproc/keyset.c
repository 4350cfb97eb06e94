#include "daemon/lcdproc/keyset.h"

#include "daemon/lcdproc/id.h"

struct key {
	struct table_entry entry;
	enum claim claim;
	char name[];
};

enum claim keyset_claim(const struct table *keys, struct span name)
{
	const struct key *key = table_find(keys, name, struct key, entry);

	return key ? key->claim : CLAIM_NONE;
}

bool keyset_add(struct table *keys, struct span name, enum claim claim, struct account *account,
		struct reason *why)
{
	if (keyset_claim(keys, name) != CLAIM_NONE)
		return true;
	if (keys->count == KEYS_MAX)
		return refuse(why, "at the limit of %d keys; delete one", KEYS_MAX);

	struct key *key = allocate_with_id(account, offsetof(struct key, name), &name, why);

	if (!key)
		return false;
	key->claim = claim;
	table_add(keys, &key->entry, name);
	return true;
}

bool keyset_remove(struct table *keys, struct span name)
{
	struct key *key = table_find(keys, name, struct key, entry);

	if (!key)
		return false;
	table_remove(keys, &key->entry);
	account_free(key);
	return true;
}

void keyset_clear(struct table *keys)
{
	table_for_each(struct key, key, keys, entry)
		keyset_remove(keys, key->entry.name);
}
