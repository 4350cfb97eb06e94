#include "daemon/commands/command.h"

static bool refuse_usage(const struct command *command, const char *fault, struct reason *why)
{
	return refuse(why, "%s; usage: %s%s%s", fault, command->name,
		      command->arguments[0] ? " " : "", command->arguments);
}

bool command_run(const struct command *command, struct call *call)
{
	struct span rest = call->rest;

	for (int i = 0; i < command->words_min; i++)
		if (!word_take(&rest).length)
			return refuse_usage(command, "too few arguments", call->why);
	if (command->words_max != ANY_MORE &&
	    word_count(rest) > (size_t)(command->words_max - command->words_min))
		return refuse_usage(command, "too many arguments", call->why);
	return command->run(call);
}
