#include "client/status/settings.h"

#include <ctype.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "protocol/words.h"

enum { INTERVAL_MIN_MS = 50, INTERVAL_MAX_S = 3600 };

bool is_value_name_byte(char byte)
{
	return isalnum((unsigned char)byte) || byte == '_' || byte == '-' || byte == '.';
}

static bool check_name(struct span name, const char *what, size_t length_max, struct reason *why)
{
	size_t length = 0;

	while (length < name.length && is_value_name_byte(name.bytes[length]))
		length++;
	return (length && length == name.length && length <= length_max) ||
	       refuse(why, "%s '%s' must be 1-%zu letters, digits, _, - or .", what, EXCERPT(name),
		      length_max);
}

bool status_take_prefix(struct status_settings *settings, const char *prefix, struct reason *why)
{
	settings->prefix = prefix;
	return check_name(span_of(prefix), "--prefix", PREFIX_LENGTH_MAX, why);
}

bool status_take_interval(struct status_settings *settings, const char *seconds, struct reason *why)
{
	return word_to_thousandths(span_of(seconds), "--every", INTERVAL_MAX_S,
				   &settings->interval_ms, why) &&
	       (settings->interval_ms >= INTERVAL_MIN_MS ||
		refuse(why, "--every must be at least %g", INTERVAL_MIN_MS / 1000.0));
}

/* A star in a folder's name is a wildcard. One in the file's own name starts the scale. */
static bool take_path_and_scale(struct file_setting *file, const char *text, struct reason *why)
{
	const char *star = strrchr(text, '*');
	char *end;

	file->path = span_of(text);
	if (star && !strchr(star, '/')) {
		file->path.length = (size_t)(star - text);
		file->scale = strtod(star + 1, &end);
		if (*end || !isnormal(file->scale))
			return refuse(why,
				      "--file %s: the scale '%s' is not a number such as 0.001",
				      file->name, EXCERPT(span_of(star + 1)));
	}
	return (file->path.length && file->path.length < PATH_MAX) ||
	       refuse(why, "--file %s needs a path of 1-%d bytes", file->name, PATH_MAX - 1);
}

bool status_take_file(struct status_settings *settings, const char *argument, struct reason *why)
{
	const char *equals = strchr(argument, '=');
	struct file_setting file = { 0 };

	if (!equals)
		return refuse(why, "--file '%s' does not fit NAME=PATH[*SCALE]",
			      EXCERPT(span_of(argument)));

	const struct span name = { argument, (size_t)(equals - argument) };

	if (!check_name(name, "--file's name", READING_NAME_MAX, why))
		return false;
	span_copy(name, file.name, sizeof file.name);
	for (int i = 0; i < settings->file_count; i++)
		if (!strcmp(settings->files[i].name, file.name))
			return refuse(why, "--file %s is given twice", file.name);
	if (settings->file_count == STATUS_FILES_MAX)
		return refuse(why, "--file can be given %d times at most", STATUS_FILES_MAX);
	if (!take_path_and_scale(&file, equals + 1, why))
		return false;
	settings->files[settings->file_count++] = file;
	return true;
}
