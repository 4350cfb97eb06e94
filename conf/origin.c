#include "conf/origin.h"

#include <stdarg.h>

void reason_set_at(struct reason *why, struct origin origin, const char *format, ...)
{
	char cause[REASON_SIZE];
	char line[sizeof ":4294967295"] = "";
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof cause, format, arguments);
	va_end(arguments);
	if (origin.line)
		snprintf(line, sizeof line, ":%u", origin.line);
	reason_set(why, "%.*s%s: %s", CONFIG_PATH_SIZE, origin.source, line, cause);
}
