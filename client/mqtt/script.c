#include "client/mqtt/script.h"

#include "client/library/reply.h"

struct script script_of(const struct message *message)
{
	return (struct script){ .rest = message->text, .is_replayed = message->is_replayed };
}

/* A retained message is run at every reconnection, and these two would be noticed each time. */
static bool is_for_once(const char *command)
{
	return command_is(command, "notify") || command_is(command, "press");
}

static bool check_command(const char *command, struct reason *why)
{
	/* After a wrong token the daemon would delay every later connection of the bridge. */
	if (command_is(command, "auth"))
		return refuse(why, "leave auth out; the bridge gives the token itself");
	return command_check_dialect(command, why);
}

static enum script_status end(struct script *script, struct reason *why)
{
	script->rest.length = 0;
	if (!script->is_in_batch)
		return SCRIPT_END;
	script->is_in_batch = false;
	reason_set(why, "begin has no commit, so what follows it is dropped");
	return SCRIPT_REFUSED;
}

enum script_status script_next(struct script *script, char command[LINE_LENGTH_MAX + 1],
			       struct reason *why)
{
	struct span line;

	for (;;) {
		const enum line_status status =
			line_scan(&script->scanner, &script->rest, true, &line);

		if (status == LINE_INCOMPLETE)
			return end(script, why);
		if (status == LINE_TOO_LONG) {
			reason_set(why, "the line is too long; the limit is %d bytes",
				   LINE_LENGTH_MAX);
			return SCRIPT_REFUSED;
		}
		span_copy(line, command, LINE_LENGTH_MAX + 1);
		if (line_is_command(line) && !(script->is_replayed && is_for_once(command)))
			break;
	}
	if (command_is(command, "bye"))
		return end(script, why);
	if (command_is(command, "begin") || command_is(command, "commit"))
		script->is_in_batch = command_is(command, "begin");
	return check_command(command, why) ? SCRIPT_COMMAND : SCRIPT_REFUSED;
}
