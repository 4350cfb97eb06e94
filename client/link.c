#include "client/link.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/reader.h"

enum { BACKOFF_FIRST_MS = 100, BACKOFF_MAX_MS = 5000 };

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

static bool read_token(struct link *link, struct reason *why)
{
	const char *given = link->options->token_file;
	const char *path = given ? given : getenv("LCDMUX_TOKEN_FILE");
	struct reader reader;

	if (!path || !*path)
		return true;
	if (!reader_open(&reader, path, why))
		return false;

	const bool ok = take_token(&reader, link->token, why);

	reader_close(&reader);
	return ok;
}

/* Does nothing after a failure, so that steps can follow one another unchecked. */
__attribute__((format(printf, 3, 4))) static void
step(struct link *link, enum lcdmux_status *status, const char *format, ...)
{
	char line[REASON_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);
	if (*status == LCDMUX_OK && (*status = lcdmux_command(link->lcd, "%s", line)) == LCDMUX_OK)
		place_note(&link->place, line);
}

static enum lcdmux_status follow_options(struct link *link)
{
	const struct options *options = link->options;
	const int *area = options->area;
	enum lcdmux_status status = LCDMUX_OK;

	if (options->screen)
		step(link, &status, "screen %s%s%s%s%s", options->screen,
		     options->priority ? " -priority " : "",
		     options->priority ? options->priority : "",
		     options->duration ? " -duration " : "",
		     options->duration ? options->duration : "");
	if (area[0])
		step(link, &status, "pane %s %d %d %d %d", options->pane, area[0], area[1], area[2],
		     area[3]);
	else if (options->pane)
		step(link, &status, "pane %s", options->pane);
	if (options->ttl)
		step(link, &status, "ttl %s", options->ttl);
	if (options->at[0])
		step(link, &status, "goto %d %d", options->at[0], options->at[1]);
	return status;
}

enum lcdmux_status link_connect(struct link *link)
{
	enum lcdmux_status status =
		lcdmux_connect(link->lcd, link->options->server, *link->token ? link->token : NULL);

	if (status != LCDMUX_OK)
		return status;
	status =
		link->has_connected ? place_restore(&link->place, link->lcd) : follow_options(link);
	link->has_connected |= status == LCDMUX_OK;
	return status;
}

enum outcome link_open(struct link *link, const struct options *options)
{
	enum lcdmux_status status;
	struct reason why;

	*link = (struct link){ .options = options, .lcd = lcdmux_new() };
	place_init(&link->place);
	if (!link->lcd)
		return link_outcome(link, LCDMUX_DISCONNECTED);
	if (!read_token(link, &why))
		return fail(OUTCOME_MISUSED, "%s", why.text);
	lcdmux_set_timeout(link->lcd, options->timeout_ms);
	while ((status = link_connect(link)) == LCDMUX_DISCONNECTED && options->waits) {
		if (link_back_off(link))
			report("%s (waiting)", lcdmux_error(link->lcd));
		deadline_poll(link->next_try, NULL, 0);
	}
	link_recover(link);
	return link_outcome(link, status);
}

void link_close(struct link *link)
{
	place_free(&link->place);
	lcdmux_free(link->lcd);
}

bool link_back_off(struct link *link)
{
	const bool is_first = !link->backoff_ms;

	link->backoff_ms = is_first ? BACKOFF_FIRST_MS : 2 * link->backoff_ms;
	if (link->backoff_ms > BACKOFF_MAX_MS)
		link->backoff_ms = BACKOFF_MAX_MS;
	link->next_try = deadline_in(link->backoff_ms);
	return is_first;
}

bool link_recover(struct link *link)
{
	const bool was_lost = link->backoff_ms;

	link->backoff_ms = 0;
	return was_lost;
}

enum outcome link_outcome(const struct link *link, enum lcdmux_status status)
{
	if (status == LCDMUX_OK)
		return OUTCOME_DONE;
	report("%s", lcdmux_error(link->lcd));
	if (status == LCDMUX_REFUSED)
		return OUTCOME_REFUSED;
	return status == LCDMUX_INVALID ? OUTCOME_MISUSED : OUTCOME_UNREACHABLE;
}
