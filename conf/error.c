#include "conf/error.h"

#include <stdarg.h>

void error_set(struct config_error *error, struct origin origin, const char *format, ...)
{
	char cause[REASON_SIZE];
	char line[sizeof ":4294967295"] = "";
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof cause, format, arguments);
	va_end(arguments);
	if (origin.line)
		snprintf(line, sizeof line, ":%u", origin.line);
	snprintf(error->text, sizeof error->text, "%.*s%s: %s", CONFIG_PATH_SIZE, origin.source,
		 line, cause);
}
