#include <stdio.h>

#include "daemon/support/table.h"
#include "tests/unit/unit.h"

enum { ITEMS = 300, STEPS = 20000 };

struct item {
	char name[sizeof "item-2147483648"];
	struct table_entry entry;
	int added_at; /* 0 while it is not in the table. */
};

static void assert_in_order_of_adding(const struct table *table)
{
	size_t count = 0;
	int previous = 0;

	table_for_each(struct item, item, table, entry) {
		assert_true(item->added_at > previous);
		previous = item->added_at;
		count++;
	}
	assert_int_equal(count, table->count);
}

static void it_finds_what_it_holds_as_it_grows_and_shrinks(void **state)
{
	static struct item items[ITEMS];
	struct dice dice = { 1 };
	struct table table;

	(void)state;
	table_init(&table);
	for (int i = 0; i < ITEMS; i++)
		snprintf(items[i].name, sizeof items[i].name, "item%d", i);
	for (int step = 1; step < STEPS; step++) {
		struct item *item = &items[dice_roll(&dice, ITEMS)];
		const bool is_growing = step / (STEPS / 8) % 2 == 0;

		assert_ptr_equal(table_find(&table, span_of(item->name), struct item, entry),
				 item->added_at ? item : NULL);
		if (is_growing && !item->added_at) {
			table_add(&table, &item->entry, span_of(item->name));
			item->added_at = step;
		} else if (!is_growing && item->added_at) {
			table_remove(&table, &item->entry);
			item->added_at = 0;
		}
		assert_in_order_of_adding(&table);
	}
	table_for_each(struct item, item, &table, entry)
		table_remove(&table, &item->entry);
	assert_null(table.buckets);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_finds_what_it_holds_as_it_grows_and_shrinks),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
