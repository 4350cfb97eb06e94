/* The readings of `lcdmux status`, from a /proc and a /sys that the tests write. */
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "client/status/kernel.h"
#include "client/status/prefix.h"
#include "client/status/sources.h"
#include "tests/unit/unit.h"

static int make_root(void **state)
{
	*state = strdup("/tmp/lcdmux-XXXXXX");
	return *state && mkdtemp(*state) ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *where)
{
	(void)status, (void)kind, (void)where;
	return remove(path);
}

static int remove_root(void **state)
{
	const int result = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);

	free(*state);
	return result;
}

static void write_file(const char *root, const char *name, const char *content)
{
	char path[PATH_MAX];

	snprintf(path, sizeof path, "%s%s", root, name);
	for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		mkdir(path, 0700);
	}

	FILE *file = fopen(path, "w");

	assert_non_null(file);
	fputs(content, file);
	assert_int_equal(fclose(file), 0);
}

static void assert_formats(void (*format)(double, char *), double number, const char *expected)
{
	char text[READING_TEXT_SIZE];

	format(number, text);
	assert_string_equal(text, expected);
}

static void figures_keep_to_their_widths_when_rounded(void **state)
{
	(void)state;
	assert_formats(format_load, 0.52, "0.52");
	assert_formats(format_load, 9.996, "10.0");
	assert_formats(format_load, 99.96, "100");
	assert_formats(format_byte_rate, 0, "0");
	assert_formats(format_byte_rate, 999.4, "999");
	assert_formats(format_byte_rate, 999.6, "1.0k");
	assert_formats(format_byte_rate, 9960, "10k");
	assert_formats(format_byte_rate, 1.25e10 + 1, "13G");
	assert_formats(format_uptime, 59, "0m");
	assert_formats(format_uptime, 86399, "23h 59m");
	assert_formats(format_uptime, 100 * 86400 - 1, "99d 23h");
	assert_formats(format_uptime, 100 * 86400, "100d");
}

static void waiting_and_caches_do_not_count_as_use(void **state)
{
	struct cpu_times times;
	double used, total;

	assert_false(kernel_cpu_times(*state, &times));
	write_file(*state, "/proc/stat",
		   "cpu  1 2 4 5000000000 16 32 64 128 256 512\ncpu0 9 9 9 9\n");
	assert_true(kernel_cpu_times(*state, &times));
	assert_int_equal(times.busy, 231);
	assert_int_equal(times.total, 5000000247);
	write_file(*state, "/proc/meminfo",
		   "MemTotal:  1000 kB\nMemFree:  10 kB\nMemAvailable:  750 kB\n");
	assert_true(kernel_memory(*state, &used, &total));
	assert_true(used == 250 && total == 1000);
}

static void traffic_is_that_of_the_best_default_route(void **state)
{
	char interface[IF_NAMESIZE];
	struct traffic traffic;

	write_file(*state, "/proc/net/route",
		   "Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\n"
		   "wlan0\t00000000\t010200C0\t0003\t0\t0\t600\t00000000\t0\n"
		   "eth0\t00000000\t010200C0\t0003\t0\t0\t100\t00000000\t0\n"
		   "*\t00000000\t00000000\t0201\t0\t0\t1\t00000000\t0\n"
		   "docker0\t000011AC\t00000000\t0001\t0\t0\t0\t0000FFFF\t0\n");
	assert_true(kernel_default_interface(*state, interface));
	assert_string_equal(interface, "eth0");
	write_file(*state, "/proc/net/dev",
		   " veth0: 9 9 9 9 9 9 9 9 9\neth0.5: 8 8 8 8 8 8 8 8 8\n"
		   "  eth0:5000000000 1 2 3 4 5 6 7 77 8\n");
	assert_true(kernel_traffic(*state, interface, &traffic));
	assert_int_equal(traffic.received, 5000000000);
	assert_int_equal(traffic.sent, 77);
	assert_false(kernel_traffic(*state, "eth", &traffic));
}

static void assert_thermometer(const char *root, const char *expected)
{
	char path[PATH_MAX];

	assert_true(kernel_temperature_file(root, path));
	assert_string_equal(path + strlen(root), expected);
}

static void the_processor_s_thermometer_is_preferred(void **state)
{
	char path[PATH_MAX];

	write_file(*state, "/sys/class/hwmon/hwmon0/name", "nvme\n");
	assert_false(kernel_temperature_file(*state, path));
	write_file(*state, "/sys/class/thermal/thermal_zone0/type", "acpitz\n");
	assert_thermometer(*state, "/sys/class/thermal/thermal_zone0/temp");
	write_file(*state, "/sys/class/hwmon/hwmon1/name", "k10temp\n");
	assert_thermometer(*state, "/sys/class/hwmon/hwmon1/temp1_input");
	write_file(*state, "/sys/class/thermal/thermal_zone1/type", "cpu-thermal\n");
	assert_thermometer(*state, "/sys/class/thermal/thermal_zone1/temp");
}

/* The reading, or the reason that there is none. */
static const char *read_back(const char *root, const char *content, double scale)
{
	static struct reason result;
	struct source source = { .kind = SOURCE_FILE, .scale = scale };

	write_file(root, "/28-0123/sensor", content);
	snprintf(source.path, sizeof source.path, "%s/28-*/sensor", root);

	char text[READING_TEXT_SIZE];

	if (source_read(&source, text, &result))
		reason_set(&result, "%s", text);
	return result.text;
}

static void a_file_gives_its_first_line_or_a_scaled_number(void **state)
{
	assert_string_equal(read_back(*state, "\xEF\xBB\xBF\r\n door open \r\nmore", 0),
			    "door open");
	assert_string_equal(read_back(*state, "21437\n", 0.001), "21.437");
	assert_string_equal(read_back(*state, "-2.5 V", 400), "-1000");
	assert_contains(read_back(*state, "21,5", 1), "'21,5' is not a number");
	assert_contains(read_back(*state, "1e300", 1), "'1e300' is not a number");
	assert_contains(read_back(*state, "nan", 1), "'nan' is not a number");
	assert_contains(read_back(*state, "\n", 0), "it is empty");
}

static void a_1_wire_reading_needs_its_checksum(void **state)
{
	assert_string_equal(read_back(*state, "57 01 : crc=57 YES\n57 01 t=-1250\n", 0.001),
			    "-1.25");
	assert_contains(read_back(*state, "ff ff : crc=c9 NO\nff ff t=-62\n", 0.001), "checksum");
}

static void names_of_screens_differ_whenever_prefixes_do(void **state)
{
	const char *const hosts[] = { "a.b",
				      "a.c",
				      "a_b",
				      "a b!",
				      "the-long-name-of-one-machine-1",
				      "the-long-name-of-one-machine-2",
				      "exactly-twenty-two-long" };
	char names[COUNT_OF(hosts)][NAME_SIZE];
	struct prefix prefix;
	struct reason why;

	(void)state;
	for (size_t i = 0; i < COUNT_OF(hosts); i++) {
		prefix_init(&prefix, NULL, hosts[i]);
		prefix_screen_name(&prefix, 22, names[i]);
		assert_true(word_check_name(span_of(names[i]), "", &why));
		assert_string_equal(strrchr(names[i], '-'), "-22");
		for (size_t earlier = 0; earlier < i; earlier++)
			assert_string_not_equal(names[i], names[earlier]);
	}
}

static void of_two_machines_with_one_name_exactly_one_gives_way(void **state)
{
	const struct span first = span_of("value pi.lan.ip \"192.0.2.1\"\n");
	const struct span second = span_of("value pi.lan.ip \"192.0.2.11\"\n");
	struct prefix prefix;

	(void)state;
	prefix_init(&prefix, NULL, "pi.lan");
	assert_false(prefix_avoid_clash(&prefix, first, "192.0.2.1", ""));
	assert_false(prefix_avoid_clash(&prefix, first, "192.0.2.9", "192.0.2.1"));
	assert_false(prefix_avoid_clash(&prefix, second, "192.0.2.1", "192.0.2.1"));
	assert_true(prefix_avoid_clash(&prefix, first, "192.0.2.11", "192.0.2.11"));
	assert_string_equal(prefix.text, "pi.lan-2");
	assert_string_equal(prefix.title, "pi-2");
}

#define rooted_test(name) cmocka_unit_test_setup_teardown(name, make_root, remove_root)

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(figures_keep_to_their_widths_when_rounded),
		rooted_test(waiting_and_caches_do_not_count_as_use),
		rooted_test(traffic_is_that_of_the_best_default_route),
		rooted_test(the_processor_s_thermometer_is_preferred),
		rooted_test(a_file_gives_its_first_line_or_a_scaled_number),
		rooted_test(a_1_wire_reading_needs_its_checksum),
		cmocka_unit_test(names_of_screens_differ_whenever_prefixes_do),
		cmocka_unit_test(of_two_machines_with_one_name_exactly_one_gives_way),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
