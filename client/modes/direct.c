/* One direct command, from the arguments. */
#include "client/input/command.h"
#include "client/modes/modes.h"

enum outcome run_direct(struct connection *connection)
{
	const struct options *options = connection->options;
	struct command command;
	struct reason why;
	enum outcome outcome = command_from_arguments(&command, options->words, options->word_count,
						      options->is_markup, &why);

	if (outcome != OUTCOME_DONE)
		return fail(outcome, "%s", why.text);
	outcome = connection_open(connection);
	if (outcome != OUTCOME_DONE)
		return outcome;

	const enum lcdmux_status status = lcdmux_command(connection->lcd, "%s", command.line);

	for (struct span rest = span_of(lcdmux_data(connection->lcd)); rest.length;)
		report_data(span_take(&rest, '\n'));
	if (status == LCDMUX_OK && command.has_ambiguous_rows)
		report("warning: " NOTATION_AMBIGUOUS);
	return connection_outcome(connection, status);
}
