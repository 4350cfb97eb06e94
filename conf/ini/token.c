#include "conf/ini/token.h"

#include <stdlib.h>
#include <string.h>

#include "conf/ini/origin.h"
#include "conf/ini/textfile.h"

static bool take_token(const char *text, size_t length, struct origin origin,
		       char token[TOKEN_LENGTH_MAX + 1], struct reason *why)
{
	static const char space[] = " \t\r\n";
	const char *start = text + strspn(text, space);
	const struct span word = { start, strcspn(start, space) };
	const char *after = start + word.length;

	if (after + strspn(after, space) != text + length)
		return refuse_at(why, origin, "must hold one word, the token, and nothing else");
	if (!word.length)
		return refuse_at(why, origin, "is empty; write the token in it");
	if (!span_copy(word, token, TOKEN_LENGTH_MAX + 1))
		return refuse_at(why, origin, "the token is longer than %d bytes",
				 TOKEN_LENGTH_MAX);
	return true;
}

bool token_read(const char *path, char token[TOKEN_LENGTH_MAX + 1], struct reason *why)
{
	size_t length = 0;

	if (!*path) {
		*token = '\0';
		return true;
	}
	char *text = textfile_read(path, &length, why);
	const bool ok = text && take_token(text, length, (struct origin){ path, 0 }, token, why);

	free(text);
	return ok;
}
