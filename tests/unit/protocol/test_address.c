#include "protocol/address.h"
#include "tests/unit/unit.h"

static void every_form_is_read(void **state)
{
	static const char *const cases[][2] = {
		{ "panel:99", "panel:99" },	{ "panel", "panel:13666" },
		{ "99", "localhost:99" },	{ ":99", "*:99" },
		{ "[::1]:99", "[::1]:99" },	{ "[fe80::1%eth0]", "[fe80::1%eth0]:13666" },
		{ "/run/lcd:1", "/run/lcd:1" }, { "./socket", "./socket" },
	};
	struct address address;
	struct reason why;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_true(address_parse(span_of(cases[i][0]), DEFAULT_PORT, &address, &why));
		assert_string_equal(address_format(&address).text, cases[i][1]);
	}
}

static void a_wrong_address_names_the_cause(void **state)
{
	static const char *const cases[][2] = {
		{ "panel:0", "port 0 is outside" },
		{ "panel:65536", "is outside 1-65535" },
		{ "panel:", "not a whole number" },
		{ "::1:99", "brackets" },
		{ "[::1", "[V6]:PORT" },
		{ "[::1]99", "[V6]:PORT" },
		{ "a b:1", "HOST:PORT" },
		{ "", "HOST:PORT" },
	};
	struct address address;
	struct reason why;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(cases); i++) {
		assert_false(address_parse(span_of(cases[i][0]), DEFAULT_PORT, &address, &why));
		assert_contains(why.text, cases[i][1]);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_form_is_read),
		cmocka_unit_test(a_wrong_address_names_the_cause),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
