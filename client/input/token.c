#include "client/input/token.h"

#include <stdlib.h>

#include "client/input/reader.h"

static bool take_token(struct reader *reader, char token[TOKEN_SIZE], struct reason *why)
{
	for (struct span line;;) {
		if (reader_next(reader, &line) == LINE_INCOMPLETE) {
			if (reader_is_over(reader))
				return *token || refuse(why, "%s: holds no token", reader->name);
			if (!reader_fill(reader, why))
				return false;
			continue;
		}
		line = span_trim(line);
		if (line.length &&
		    (*token || !span_copy(line, token, TOKEN_SIZE) || strpbrk(token, " \t")))
			return refuse(why, "%s: a token is one word of up to %d bytes",
				      reader->name, TOKEN_SIZE - 1);
	}
}

bool token_read(const char *given_path, char token[TOKEN_SIZE], struct reason *why)
{
	const char *path = given_path ? given_path : getenv("LCDMUX_TOKEN_FILE");
	struct reader reader;

	token[0] = '\0';
	if (!path || !*path)
		return true;
	if (!reader_open(&reader, path, why))
		return false;

	const bool ok = take_token(&reader, token, why);

	reader_close(&reader);
	return ok;
}
