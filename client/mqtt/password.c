#include "client/mqtt/password.h"

#include <stdlib.h>

#include "conf/ini/origin.h"
#include "conf/ini/textfile.h"

static bool take_password(struct span text, struct origin origin, char password[PASSWORD_SIZE],
			  struct reason *why)
{
	const struct span line = span_head(text, strcspn(text.bytes, "\r\n"));
	const struct span after = span_skip(text, line.length);

	if (!line.length || (after.length && !span_consists_of(after, " \t\r\n")))
		return refuse_at(why, origin, "must hold one line, the password, and nothing else");
	return span_copy(line, password, PASSWORD_SIZE) ||
	       refuse_at(why, origin, "the password is longer than %d bytes", PASSWORD_SIZE - 1);
}

bool password_read(const char *path, char password[PASSWORD_SIZE], struct reason *why)
{
	size_t length = 0;
	char *text = *path ? textfile_read(path, &length, why) : NULL;
	const struct origin origin = { path, 0 };

	*password = '\0';
	if (!text)
		return !*path;

	const bool ok = take_password((struct span){ text, length }, origin, password, why);

	free(text);
	return ok;
}
