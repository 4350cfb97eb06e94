#include "conf/arguments.h"

#include "tests/unit/conf/fixture.h"

#define ARGV(...) ((const char *const[]){ "lcdmuxd", __VA_ARGS__, NULL })

static bool parse(const char *const *argv, struct arguments *arguments, struct reason *why)
{
	int argc = 0;

	while (argv[argc])
		argc++;
	return arguments_parse(argc, (char *const *)argv, arguments, why);
}

static struct config *load_with(const char *const *argv, struct reason *why)
{
	struct arguments arguments;

	assert_true(parse(argv, &arguments, why));
	return config_load(arguments.path, arguments.overrides, arguments.override_count, why);
}

static void assert_usage(const char *const *argv, const char *cause)
{
	struct arguments arguments;
	struct reason why;

	assert_false(parse(argv, &arguments, &why));
	assert_contains(why.text, cause);
}

static void assert_bad_value(const char *const *argv, const char *message)
{
	struct reason why;

	assert_null(load_with(argv, &why));
	assert_contains(why.text, message);
}

static void flags_choose_the_action(void **state)
{
	(void)state;
	struct arguments arguments;
	struct reason why;

	assert_true(parse(ARGV("--test-pattern"), &arguments, &why));
	assert_true(arguments.action == ACTION_SERVE && arguments.test_pattern && !arguments.path);
	assert_true(parse(ARGV("--check", "-c", "a"), &arguments, &why));
	assert_true(arguments.action == ACTION_CHECK && !arguments.test_pattern);
	assert_string_equal(arguments.path, "a");
	assert_true(parse(ARGV("--import-lcdd=b"), &arguments, &why));
	assert_int_equal(arguments.action, ACTION_IMPORT_LCDD);
	assert_string_equal(arguments.path, "b");
	assert_true(parse(ARGV("--help", "--check"), &arguments, &why));
	assert_int_equal(arguments.action, ACTION_HELP);
}

static void flags_replace_what_the_file_says(void **state)
{
	(void)state;
	struct reason why;

	write_text(FIXTURE_FILE, "[server]\nlisten = 1\n[display]\nsize = 8x2\nrom = a02\n"
				 "[glyphs]\na = 01010101010101\n");
	struct config *config =
		load_with(ARGV("--size=16x2", "--config", FIXTURE_FILE, "--listen", "2", "--set",
			       "Server.listen=3", "--set", "glyphs.a=02020202020202"),
			  &why);

	assert_int_equal(config->module.geometry.columns, 16);
	assert_int_equal(config->module.rom, ROM_A02);
	assert_int_equal(config->server.listen.count, 2);
	assert_int_equal(config->server.listen.items[0].port, 2);
	assert_int_equal(config->library.count, 1);
	assert_int_equal(config->library.glyphs[0].rows[0], 2);
	config_free(config);
}

static void wrong_usage_is_named(void **state)
{
	(void)state;
	assert_usage(ARGV("--sise", "8x2"), "unknown flag --sise");
	assert_usage(ARGV("a.conf"), "--config FILE");
	assert_usage(ARGV(""), "'' is not a flag");
	assert_usage(ARGV("--size"), "--size needs COLUMNSxROWS");
	assert_usage(ARGV("--config", "--check"), "--config needs FILE");
	assert_usage(ARGV("--check=yes"), "--check takes no value");
	assert_usage(ARGV("--set", "size=8x2"), "SECTION.KEY=VALUE");
	assert_usage(ARGV("-c", "a", "-c", "b"), "a second file");
	assert_usage(ARGV("--import-lcdd", "a", "--size", "8x2"), "does not go with --size");
}

static void overrides_are_bounded(void **state)
{
	(void)state;
	const char *argv[OVERRIDES_MAX + 3] = { "lcdmuxd" };

	for (int i = 1; i <= OVERRIDES_MAX + 1; i++)
		argv[i] = "--rom=a00";
	assert_usage(argv, "more than 64 flags");
}

static void a_bad_value_names_its_flag(void **state)
{
	(void)state;
	assert_bad_value(ARGV("--rom", "b"), "--rom: rom 'b' is unknown");
	assert_bad_value(ARGV("--set", "display.sise=1"), "--set: unknown key sise");
	assert_bad_value(ARGV("--address", "0x3F"), "--address: address needs --backend i2c");
	assert_bad_value(ARGV("--rom=a00", "--rom=a02"), "--rom: rom is given twice");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(flags_choose_the_action),
		cmocka_unit_test(flags_replace_what_the_file_says),
		cmocka_unit_test(wrong_usage_is_named),
		cmocka_unit_test(overrides_are_bounded),
		cmocka_unit_test(a_bad_value_names_its_flag),
	};

	return cmocka_run_group_tests(tests, fixture_enter, fixture_leave);
}
