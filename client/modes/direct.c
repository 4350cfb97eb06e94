/* One direct command, from the arguments. */
#include "client/input/command.h"
#include "client/modes/modes.h"

enum outcome run_direct(struct connection *connection)
{
	const struct options *options = connection->options;
	struct command command;
	struct reason why;

	if (!command_from_arguments(&command, options->words, options->word_count,
				    options->is_markup, &why))
		return fail(OUTCOME_MISUSED, "%s", why.text);

	const enum lcdmux_status status = lcdmux_command(connection->lcd, "%s", command.line);

	for (struct span rest = span_of(lcdmux_data(connection->lcd)); rest.length;)
		report_data(span_take(&rest, '\n'));
	return connection_outcome(connection, status);
}
