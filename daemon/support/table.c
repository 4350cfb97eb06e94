#include "daemon/support/table.h"

#include <stdint.h>
#include <stdlib.h>

#include "daemon/support/hash.h"

enum { SMALL_TABLE_MAX = 8 };

void table_init(struct table *table)
{
	*table = (struct table){ 0 };
	list_init(&table->entries);
}

static struct table_entry **bucket_of(const struct table *table, struct span name)
{
	return &table->buckets[(uint32_t)hash_of(name) % table->bucket_count];
}

static void file_entry(struct table *table, struct table_entry *entry)
{
	struct table_entry **bucket = bucket_of(table, entry->name);

	entry->next_in_bucket = *bucket;
	*bucket = entry;
}

static void grow(struct table *table)
{
	const size_t bucket_count = 2 * table->count + 1;
	struct table_entry **buckets = calloc(bucket_count, sizeof(struct table_entry *));

	if (!buckets)
		return;
	free(table->buckets);
	table->buckets = buckets;
	table->bucket_count = bucket_count;
	list_for_each(struct table_entry, entry, &table->entries, link)
		file_entry(table, entry);
}

void table_add(struct table *table, struct table_entry *entry, struct span name)
{
	if (table->count >= SMALL_TABLE_MAX && table->count >= table->bucket_count)
		grow(table);
	entry->name = name;
	entry->serial = ++table->last_serial;
	list_append(&table->entries, &entry->link);
	table->count++;
	if (table->buckets)
		file_entry(table, entry);
}

void table_remove(struct table *table, struct table_entry *entry)
{
	if (table->buckets) {
		struct table_entry **place = bucket_of(table, entry->name);

		while (*place != entry)
			place = &(*place)->next_in_bucket;
		*place = entry->next_in_bucket;
	}
	list_remove(&entry->link);
	if (--table->count == 0) {
		free(table->buckets);
		table->buckets = NULL;
		table->bucket_count = 0;
	}
}

void table_clear(struct table *table)
{
	free(table->buckets);
	table_init(table);
}

void table_move_to_end(struct table *table, struct table_entry *entry)
{
	list_remove(&entry->link);
	list_append(&table->entries, &entry->link);
	entry->serial = ++table->last_serial;
}

const struct list *table_seek(const struct table *table, uint64_t serial)
{
	list_for_each(const struct table_entry, entry, &table->entries, link)
		if (entry->serial >= serial)
			return &entry->link;
	return &table->entries;
}

void *table_find_item(const struct table *table, struct span name, size_t offset)
{
	if (!table->buckets) {
		list_for_each(struct table_entry, entry, &table->entries, link)
			if (spans_equal(entry->name, name))
				return (char *)entry - offset;
		return NULL;
	}
	for (struct table_entry *entry = *bucket_of(table, name); entry;
	     entry = entry->next_in_bucket)
		if (spans_equal(entry->name, name))
			return (char *)entry - offset;
	return NULL;
}
