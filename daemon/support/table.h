/* Items found by name in constant time, and kept in the order they were added. */
#pragma once

#include <stdint.h>

#include "daemon/support/list.h"
#include "protocol/span.h"

struct table_entry {
	struct list link;
	struct table_entry *next_in_bucket;
	struct span name;
	uint64_t serial; /* Counts the additions to its table, from 1. */
};

struct table {
	struct list entries;
	size_t count;
	uint64_t last_serial;
	size_t bucket_count; /* A small table has none, and is searched in order. */
	struct table_entry **buckets;
};

void table_init(struct table *table);

/* The entry borrows its name. Adding cannot fail: without memory the table is only slower. */
void table_add(struct table *table, struct table_entry *entry, struct span name);

/* An empty table holds no memory, so there is nothing else to free. */
void table_remove(struct table *table, struct table_entry *entry);

/* Empties the table at once. It does not look at the entries, which may have been freed. */
void table_clear(struct table *table);

/* Makes the entry the last in order, as if it had just been added. */
void table_move_to_end(struct table *table, struct table_entry *entry);

/*
 * Returns the link of the first entry with at least that serial, or else the list's head. A walk
 * can pause and resume with it, whatever is removed meanwhile.
 */
const struct list *table_seek(const struct table *table, uint64_t serial);

void *table_find_item(const struct table *table, struct span name, size_t offset);

/* Returns the item that has such an entry as its `member`, or NULL. */
#define table_find(table, name, type, member) \
	((type *)table_find_item((table), (name), offsetof(type, member)))

#define table_for_each(type, item, table, member) \
	list_for_each(type, item, &(table)->entries, member.link) /* NOLINT */
