#include "conf/ini/value.h"

#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>

bool value_to_switch(struct span text, const char *what, bool *is_on, struct reason *why)
{
	static const char *const words[][2] = {
		{ "off", "on" },
		{ "no", "yes" },
		{ "false", "true" },
		{ "0", "1" },
	};

	for (size_t i = 0; i < COUNT_OF(words); i++) {
		*is_on = span_equals_ignoring_case(text, words[i][true]);
		if (*is_on || span_equals_ignoring_case(text, words[i][false]))
			return true;
	}
	return refuse(why, "%s '%s' is neither on nor off", what, EXCERPT(text));
}

struct span value_escaped_string(struct span raw)
{
	size_t end = 1;

	if (!raw.length || raw.bytes[0] != '"')
		return span_of("");
	while (end < raw.length && raw.bytes[end] != '"')
		end += raw.bytes[end] == '\\' ? 2 : 1;

	const struct span after = span_head(span_skip_blanks(span_skip(raw, end + 1)), 1);
	const bool is_alone = end < raw.length && (!after.length || span_consists_of(after, "#;"));

	return span_head(raw, is_alone ? end + 1 : 0);
}

/* For the caller to free. */
static char *folder_of(const char *file)
{
	char *copy = strdup(file ? file : ".");
	char *folder = copy ? realpath(dirname(copy), NULL) : NULL;

	free(copy);
	return folder;
}

bool value_to_path(struct span text, const char *what, const char *file, char *path, size_t size,
		   struct reason *why)
{
	const bool is_absolute = span_strip_ignoring_case(&text, "/");
	char *folder = is_absolute ? NULL : folder_of(file);

	if (!is_absolute && !folder)
		return refuse(why, "%s is relative to a folder that cannot be found: %s", what,
			      strerror(errno));
	span_strip_ignoring_case(&text, "./");
	const int length = snprintf(path, size, "%s/%.*s", folder && folder[1] ? folder : "",
				    (int)text.length, text.bytes);

	free(folder);
	return (size_t)length < size ||
	       refuse(why, "the full path of %s is longer than %zu bytes", what, size - 1);
}
