#include "daemon/support/account.h"
#include "tests/unit/unit.h"

static void a_freed_block_makes_room_again(void **state)
{
	struct ledger ledger = { 0 };
	struct account *account = account_open(&ledger);
	struct reason why;
	void *half = account_allocate(account, CLIENT_MEMORY_MAX / 2, &why);

	(void)state;
	assert_non_null(half);
	assert_null(account_allocate(account, CLIENT_MEMORY_MAX / 2, &why));
	assert_contains(why.text, "this client");
	account_free(half);
	half = account_allocate(account, CLIENT_MEMORY_MAX / 2, &why);
	assert_non_null(half);
	account_free(half);
	account_close(account);
}

static void a_size_that_would_wrap_round_is_refused(void **state)
{
	struct ledger ledger = { 0 };
	struct account *account = account_open(&ledger);
	struct reason why;

	(void)state;
	assert_null(account_allocate(account, SIZE_MAX - 1, &why));
	assert_int_equal(ledger.used, 0);
	account_close(account);
}

static void a_block_is_counted_after_its_client_has_gone(void **state)
{
	struct ledger ledger = { 0 };
	struct account *account = account_open(&ledger);
	struct reason why;
	void *block = account_allocate(account, 1000, &why);

	(void)state;
	account_close(account);
	assert_in_range(ledger.used, 1000, 1100);
	account_free(block);
	assert_int_equal(ledger.used, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_freed_block_makes_room_again),
		cmocka_unit_test(a_size_that_would_wrap_round_is_refused),
		cmocka_unit_test(a_block_is_counted_after_its_client_has_gone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
