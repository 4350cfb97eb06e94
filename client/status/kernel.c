#include "client/status/kernel.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>

#include "protocol/words.h"

enum { LINE_SIZE = 512 };

/* Columns of /proc/stat. The guests' times follow, but `user` and `nice` already count those. */
enum { CPU_IDLE = 3, CPU_IOWAIT = 4, CPU_COLUMNS = 8 };

/* Columns of /proc/net/dev and /proc/net/route, counted from the one after the interface. */
enum { DEV_RECEIVED = 0, DEV_SENT = 8 };
enum { ROUTE_FLAGS = 2, ROUTE_METRIC = 5, ROUTE_MASK = 6 };
enum { ROUTE_IS_UP = 0x1, ROUTE_REJECTS = 0x200 };

static FILE *open_file(const char *root, const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof path, "%s%s", root, name);
	return fopen(path, "re");
}

/* Copies what follows `key` in the next line that starts with it, after any blanks. */
static bool find_next_line(FILE *file, const char *key, char rest[LINE_SIZE])
{
	char line[LINE_SIZE];

	while (fgets(line, sizeof line, file)) {
		const struct span words = span_skip_blanks(span_of(line));

		if (span_equals(span_head(words, strlen(key)), key))
			return span_copy(span_skip(words, strlen(key)), rest, LINE_SIZE);
	}
	return false;
}

static bool find_line(const char *root, const char *name, const char *key, char rest[LINE_SIZE])
{
	FILE *file = open_file(root, name);

	if (!file)
		return false;

	const bool is_found = find_next_line(file, key, rest);

	fclose(file);
	return is_found;
}

static bool first_number(const char *root, const char *name, double *number)
{
	char rest[LINE_SIZE], *end;

	if (!find_line(root, name, "", rest))
		return false;
	*number = strtod(rest, &end);
	return end != rest;
}

/* Columns count from 0. One that is missing is 0. */
static uint64_t number_in_column(const char *line, int column, int base)
{
	struct span rest = span_of(line);

	while (column--)
		word_take(&rest);
	return strtoull(rest.bytes, NULL, base);
}

bool kernel_cpu_times(const char *root, struct cpu_times *times)
{
	char line[LINE_SIZE];

	*times = (struct cpu_times){ 0 };
	if (!find_line(root, "/proc/stat", "cpu ", line))
		return false;
	for (int column = 0; column < CPU_COLUMNS; column++) {
		const uint64_t ticks = number_in_column(line, column, 10);

		times->total += ticks;
		times->busy += column == CPU_IDLE || column == CPU_IOWAIT ? 0 : ticks;
	}
	return true;
}

bool kernel_load(const char *root, double *load)
{
	return first_number(root, "/proc/loadavg", load);
}

bool kernel_uptime(const char *root, double *seconds)
{
	return first_number(root, "/proc/uptime", seconds);
}

bool kernel_memory(const char *root, double *used_kib, double *total_kib)
{
	FILE *file = open_file(root, "/proc/meminfo");
	char total[LINE_SIZE], available[LINE_SIZE];

	if (!file)
		return false;

	const bool is_found = find_next_line(file, "MemTotal:", total) &&
			      find_next_line(file, "MemAvailable:", available);

	fclose(file);
	if (!is_found)
		return false;
	*total_kib = strtod(total, NULL);
	*used_kib = *total_kib - strtod(available, NULL);
	return *total_kib > 0;
}

bool kernel_traffic(const char *root, const char *interface, struct traffic *traffic)
{
	char key[IF_NAMESIZE + 1], line[LINE_SIZE];

	snprintf(key, sizeof key, "%s:", interface);
	if (!find_line(root, "/proc/net/dev", key, line))
		return false;
	traffic->received = number_in_column(line, DEV_RECEIVED, 10);
	traffic->sent = number_in_column(line, DEV_SENT, 10);
	return true;
}

static bool is_default_route(const char *columns)
{
	const uint64_t flags = number_in_column(columns, ROUTE_FLAGS, 16);

	return (flags & (ROUTE_IS_UP | ROUTE_REJECTS)) == ROUTE_IS_UP &&
	       !number_in_column(columns, ROUTE_MASK, 16);
}

bool kernel_default_interface(const char *root, char interface[IF_NAMESIZE])
{
	FILE *file = open_file(root, "/proc/net/route");
	uint64_t best_metric = UINT64_MAX;
	char line[LINE_SIZE];

	if (!file)
		return false;
	/* The first line is a heading. */
	for (bool is_heading = true; fgets(line, sizeof line, file); is_heading = false) {
		struct span columns = span_of(line);
		const struct span name = word_take(&columns);
		const uint64_t metric = number_in_column(columns.bytes, ROUTE_METRIC, 10);

		if (!is_heading && is_default_route(columns.bytes) && metric < best_metric &&
		    span_copy(name, interface, IF_NAMESIZE))
			best_metric = metric;
	}
	fclose(file);
	return best_metric != UINT64_MAX;
}

/* A kind of folder in /sys: where they are, the file that names one, and its temperature. */
struct sensor_class {
	const char *pattern, *name_file, *temperature_file;
};

static bool is_processor_sensor(const char *folder, const struct sensor_class *class)
{
	/* Intel's two drivers, AMD's, and the words in the device trees of ARM boards. */
	static const char *const words[] = { "x86_pkg_temp", "coretemp", "k10temp", "cpu", "soc" };
	char name[LINE_SIZE];

	if (!find_line(folder, class->name_file, "", name))
		return false;
	for (size_t i = 0; i < COUNT_OF(words); i++)
		if (strcasestr(name, words[i]))
			return true;
	return false;
}

static bool find_sensor(const char *root, const struct sensor_class *class, bool wants_processor,
			char path[PATH_MAX])
{
	char pattern[PATH_MAX];
	bool is_found = false;
	glob_t folders;

	snprintf(pattern, sizeof pattern, "%s%s", root, class->pattern);
	if (glob(pattern, 0, NULL, &folders))
		return false;
	for (size_t i = 0; i < folders.gl_pathc && !is_found; i++) {
		is_found = !wants_processor || is_processor_sensor(folders.gl_pathv[i], class);
		if (is_found)
			snprintf(path, PATH_MAX, "%s%s", folders.gl_pathv[i],
				 class->temperature_file);
	}
	globfree(&folders);
	return is_found;
}

bool kernel_temperature_file(const char *root, char path[PATH_MAX])
{
	static const struct sensor_class zones = { "/sys/class/thermal/thermal_zone*", "/type",
						   "/temp" };
	static const struct sensor_class monitors = { "/sys/class/hwmon/hwmon*", "/name",
						      "/temp1_input" };

	return find_sensor(root, &zones, true, path) || find_sensor(root, &monitors, true, path) ||
	       find_sensor(root, &zones, false, path);
}
