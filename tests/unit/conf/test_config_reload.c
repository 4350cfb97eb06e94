#include <stdlib.h>

#include "tests/unit/conf/fixture.h"

#define RELOADABLE                                                            \
	"[server]\nallow = 10.0.0.0/8\ntoken_file = /t\ntoken_exempt = ::1\n" \
	"[display]\nrefresh = 1\nmax_fps = 2\nduration = 3\n"                 \
	"[lcdproc]\ncharset = rom\nheartbeat = on\nmenu_key = F1\n"           \
	"[web]\nhost = panel\n[glyphs]\na = 040e0e0e1f000400\n"

/* Returns what config_adopt() does. */
static const char *assert_adopts(const char *old, const char *fresh, const char *expected)
{
	struct config *config = load(old);
	const char *needs_restart = config_adopt(config, load(fresh));
	char *printed = print(config);

	assert_same(printed, expected);
	free(printed);
	config_free(config);
	return needs_restart;
}

static void safe_settings_come_and_go(void **state)
{
	(void)state;
	assert_null(assert_adopts("", RELOADABLE, RELOADABLE));
	assert_null(assert_adopts(RELOADABLE, "", ""));
}

static void an_unchanged_file_needs_no_restart(void **state)
{
	(void)state;
	assert_null(assert_adopts(I2C "wiring = adafruit-plate\n", I2C "expander = mcp23017\n",
				  I2C "wiring = adafruit-plate\n"));
}

static void other_settings_stay_and_are_named(void **state)
{
	(void)state;
	assert_string_equal(assert_adopts("", RELOADABLE "[display]\nsize = 8x2\n", RELOADABLE),
			    "[display] size");
	assert_string_equal(assert_adopts("", "[web]\nlisten = 80\n", ""), "[web] listen");
	assert_string_equal(assert_adopts(GPIO SIX_PINS, GPIO SIX_PINS "rw = 1\n", GPIO SIX_PINS),
			    "[gpio] rw");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(safe_settings_come_and_go),
		cmocka_unit_test(an_unchanged_file_needs_no_restart),
		cmocka_unit_test(other_settings_stay_and_are_named),
	};

	return cmocka_run_group_tests(tests, fixture_enter, fixture_leave);
}
