/* One command at a time: send it, and collect its answer. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "client/library/deadline.h"
#include "client/library/handle.h"
#include "client/library/reply.h"

/* One byte more than a line may have, so that what was cut short is still refused as too long. */
enum { OVERLONG_SIZE = LINE_LENGTH_MAX + 2 };

static bool keep_data(struct lcdmux *lcd, const char *line)
{
	const size_t size = lcd->data_length + strlen(line) + sizeof "\n";

	if (size > DATA_SIZE_MAX)
		return false;
	if (size > lcd->data_capacity) {
		char *larger = realloc(lcd->data, 2 * size);

		if (!larger)
			return false;
		lcd->data = larger;
		lcd->data_capacity = 2 * size;
	}
	lcd->data_length += (size_t)sprintf(lcd->data + lcd->data_length, "%s\n", line);
	return true;
}

enum lcdmux_status lcdmux_answer(struct lcdmux *lcd)
{
	const struct deadline deadline = deadline_in(lcd->timeout_ms);
	const char *line;

	lcd->data_length = 0;
	do {
		const enum lcdmux_status status =
			stream_receive(lcd, deadline_left_ms(deadline), &line);

		if (status == LCDMUX_DISCONNECTED)
			return status;
		switch (line ? reply_kind_of(line) : REPLY_EVENT) {
		case REPLY_SUCCESS:
			return LCDMUX_OK;
		case REPLY_REFUSAL:
			reason_set(&lcd->why, "%s", reply_reason(line));
			return LCDMUX_REFUSED;
		case REPLY_DATA:
			if (!keep_data(lcd, line))
				return stream_lose(lcd, "the answer is too large");
			break;
		case REPLY_EVENT:
			if (line && reply_key(line))
				key_queue_add(&lcd->keys, line);
			break;
		}
	} while (deadline_left_ms(deadline));

	/* A late answer would be taken for the next command's. */
	reason_set(&lcd->why, "timed out, with no answer in %g s", lcd->timeout_ms / 1000.0);
	return stream_lose(lcd, lcd->why.text);
}

static bool check_command(const char *line, struct reason *why)
{
	if (!line_is_command(span_of(line)))
		return refuse(why, "a blank line or a comment is no command");
	return command_check_dialect(line, why);
}

enum lcdmux_status lcdmux_command(struct lcdmux *lcd, const char *format, ...)
{
	char line[OVERLONG_SIZE];
	va_list arguments;

	va_start(arguments, format);
	const int length = vsnprintf(line, sizeof line, format, arguments);
	va_end(arguments);

	lcd->data_length = 0;
	if (length < 0 || (length < OVERLONG_SIZE && strlen(line) != (size_t)length)) {
		reason_set(&lcd->why, "the command has a NUL, or cannot be formatted");
		return LCDMUX_INVALID;
	}
	if (!check_command(line, &lcd->why))
		return LCDMUX_INVALID;

	const enum lcdmux_status status = lcdmux_queue(lcd, line);

	if (status == LCDMUX_AGAIN)
		return LCDMUX_INVALID;
	if (status != LCDMUX_OK)
		return status;
	if (!command_is(line, "bye"))
		return lcdmux_answer(lcd);
	stream_close(lcd);
	return LCDMUX_OK;
}

enum lcdmux_status lcdmux_text(struct lcdmux *lcd, const char *command, const char *text)
{
	char escaped[OVERLONG_SIZE];

	lcdmux_escape(escaped, sizeof escaped, text);
	return lcdmux_command(lcd, "%s \"%s\"", command, escaped);
}

const char *lcdmux_data(const struct lcdmux *lcd)
{
	return lcd->data_length ? lcd->data : "";
}
